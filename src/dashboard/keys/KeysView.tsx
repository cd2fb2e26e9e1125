import { KeyRound } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { useCaller } from '../api/caller';
import { mutate } from '../api/request';
import { useQuery } from '../api/use-query';
import { Frame } from '../shell/Frame';
import { useAddress } from '../ui/address';
import { NetworkClock } from '../ui/clock';
import { DialogButton } from '../ui/DialogButton';
import { Pager } from '../ui/Pager';
import { Panel } from '../ui/Panel';
import { Empty, Pending } from '../ui/states';
import { Table } from '../ui/Table';
import { useNowMs } from '../ui/use-now';
import { Handover } from './Handover';
import { NewKey, type MadeKey } from './NewKey';
import { KEYS, REVOKE_KEY, ROLE_NAMES, type ListedKey, type NamedNetwork } from './operations';
import './keys.css';

export function KeysView(): ReactNode {
  const isAdministrator = useCaller().data?.caller.role === 'ADMINISTRATOR';
  return (
    <Frame view="Keys">
      {isAdministrator ? <Keys /> : <Empty icon={KeyRound} title="Only an administrator sees the keys" />}
    </Frame>
  );
}

function Keys(): ReactNode {
  const query = useQuery(KEYS, { after: useAddress().get('after') });
  const [made, setMade] = useState<MadeKey>();
  if (!query.data) return <Pending of={query} />;
  const { keys, networks } = query.data;
  return (
    <div className="sheet">
      <div className="row">
        <div className="grow">
          <h2 className="sheet-title">Keys</h2>
          <p className="muted">Give each person and each cab a key, so that one can be revoked alone.</p>
        </div>
        <NewKey networks={networks.nodes} onMade={setMade} />
      </div>
      {made && <Handover {...made} onDone={() => setMade(undefined)} />}
      <Panel title="All keys" heading={null} className="fixed">
        {keys.nodes.length === 0 ? (
          <Empty icon={KeyRound} title="No keys yet">
            Only the server’s own administrator’s key works so far.
          </Empty>
        ) : (
          <KeyTable keys={keys.nodes} networks={networks.nodes} />
        )}
      </Panel>
      <Pager pageInfo={keys.pageInfo} more="Older keys" />
    </div>
  );
}

function KeyTable({ keys, networks }: { keys: ListedKey[]; networks: NamedNetwork[] }): ReactNode {
  const nowMs = useNowMs(10_000);
  const ownId = useCaller().data?.caller.keyId;
  // Keys belong to no one site, so there is no site's zone to go by.
  const clock = new NetworkClock('UTC');
  const when = (moment: string): string => `${clock.dateTime(moment).slice(0, 16)} UTC`;
  const hasExpired = ({ expiresAt }: ListedKey): boolean =>
    expiresAt !== null && Date.parse(expiresAt) <= nowMs;
  const state = (key: ListedKey): string => {
    if (key.revokedAt) return `Revoked ${when(key.revokedAt)}`;
    if (!key.expiresAt) return 'Works';
    return `${hasExpired(key) ? 'Expired' : 'Works until'} ${when(key.expiresAt)}`;
  };
  const scope = ({ networkId, vehicleId }: ListedKey): string =>
    [vehicleId, networks.find(({ id }) => id === networkId)?.name].filter(Boolean).join(', ');
  const revoke = (key: ListedKey): ReactNode => (
    <DialogButton
      isSmall
      name="Revoke"
      title="Revoke this key?"
      action="Revoke it"
      onSubmit={() => mutate(REVOKE_KEY, { keyId: key.id })}
    >
      <p>
        <bdi>{key.name}</bdi> is signed out at once, and for good.
        {key.id === ownId && ' It is the key that you are signed in with.'}
      </p>
    </DialogButton>
  );
  return (
    <Table
      label="Keys"
      rows={keys}
      keyOf={({ id }) => id}
      columns={[
        { name: 'Holder', kind: 'wrap', cell: ({ name }) => <bdi>{name}</bdi> },
        { name: 'Role', cell: ({ role }) => ROLE_NAMES[role] },
        { name: 'Only for', kind: 'wrap', cell: scope },
        { name: 'Made', cell: ({ createdAt }) => when(createdAt) },
        { name: 'State', cell: state },
        { name: 'Revoke', kind: 'actions', cell: (key) => !key.revokedAt && !hasExpired(key) && revoke(key) },
      ]}
    />
  );
}
