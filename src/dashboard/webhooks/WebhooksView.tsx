import { Plus, Webhook } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { useCaller } from '../api/caller';
import { mutate } from '../api/request';
import { useQuery } from '../api/use-query';
import { Frame } from '../shell/Frame';
import { useAddress } from '../ui/address';
import { NetworkClock } from '../ui/clock';
import { DialogButton, textOf } from '../ui/DialogButton';
import { CheckField, InputField, SelectField } from '../ui/Field';
import { Pager } from '../ui/Pager';
import { Panel } from '../ui/Panel';
import { Empty, Pending } from '../ui/states';
import { Table } from '../ui/Table';
import { counted } from '../ui/words';
import {
  CREATE_WEBHOOK,
  KIND_NAMES,
  REMOVE_WEBHOOK,
  WEBHOOKS,
  type ShownWebhook,
  type WebhookNetwork,
} from './operations';

export function WebhooksView(): ReactNode {
  const isAdministrator = useCaller().data?.caller.role === 'ADMINISTRATOR';
  return (
    <Frame view="Webhooks">
      {isAdministrator ? (
        <Webhooks />
      ) : (
        <Empty icon={Webhook} title="Only an administrator sees the webhooks" />
      )}
    </Frame>
  );
}

function Webhooks(): ReactNode {
  const query = useQuery(WEBHOOKS, { after: useAddress().get('after') }, { everyMs: 2000 });
  const [secret, setSecret] = useState<string>();
  if (!query.data) return <Pending of={query} />;
  const { webhooks, networks } = query.data;
  return (
    <div className="sheet">
      <div className="row">
        <div className="grow">
          <h2 className="sheet-title">Webhooks</h2>
          <p className="muted">
            Adit posts a site’s events to your other systems, and tries again if they are away.
          </p>
        </div>
        {networks.nodes.length > 0 && <NewWebhook networks={networks.nodes} onMade={setSecret} />}
      </div>
      {secret && (
        <Panel title="New webhook" className="fixed">
          <div className="column padded">
            <p>The receiver checks each message with this secret. It can’t be shown again.</p>
            <InputField label="Secret" readOnly value={secret} onFocus={({ target }) => target.select()} />
            <div className="row">
              <button className="button" onClick={() => setSecret(undefined)}>
                Done
              </button>
            </div>
          </div>
        </Panel>
      )}
      {webhooks.nodes.length === 0 && <Empty icon={Webhook} title="No webhooks yet" />}
      {webhooks.nodes.map((webhook) => (
        <WebhookLog
          key={webhook.id}
          webhook={webhook}
          network={networks.nodes.find(({ id }) => id === webhook.networkId)}
        />
      ))}
      <Pager pageInfo={webhooks.pageInfo} more="Older webhooks" />
    </div>
  );
}

function NewWebhook({
  networks,
  onMade,
}: {
  networks: WebhookNetwork[];
  onMade: (secret: string) => void;
}): ReactNode {
  const [networkId, setNetworkId] = useState(networks[0].id);
  const make = async (form: FormData): Promise<void> => {
    const kinds = form.getAll('kinds') as ShownWebhook['kinds'];
    const { secret } = await mutate(CREATE_WEBHOOK, {
      input: { networkId, url: textOf(form, 'url')!, kinds },
    });
    onMade(secret!);
  };
  return (
    <DialogButton
      isPrimary
      name={
        <>
          <Plus /> Add a webhook
        </>
      }
      title="Add a webhook"
      action="Add it"
      onSubmit={make}
    >
      <InputField label="Address" name="url" type="url" required placeholder="https://" />
      <SelectField
        label="Site"
        value={networkId}
        options={networks.map(({ id, name }) => [id, name])}
        onChange={setNetworkId}
      />
      <div className="row" role="group" aria-label="Events">
        {Object.entries(KIND_NAMES).map(([kind, name]) => (
          <CheckField key={kind} label={name} name="kinds" value={kind} defaultChecked />
        ))}
      </div>
    </DialogButton>
  );
}

function WebhookLog({ webhook, network }: { webhook: ShownWebhook; network?: WebhookNetwork }): ReactNode {
  const { id, url, kinds, deliveries } = webhook;
  const clock = new NetworkClock(network?.timeZone ?? 'UTC');
  const remove = (
    <span className="push">
      <DialogButton
        isSmall
        name="Remove"
        title="Remove this webhook?"
        action="Remove it"
        onSubmit={() => mutate(REMOVE_WEBHOOK, { webhookId: id })}
      >
        <p>Its log goes too, and what it has not yet sent.</p>
      </DialogButton>
    </span>
  );
  return (
    <Panel title={url} tools={remove} className="fixed">
      <p className="muted padded">
        <bdi>{network?.name}</bdi>: {kinds.map((kind) => KIND_NAMES[kind].toLowerCase()).join(', ')}.{' '}
        {counted(deliveries.totalCount, 'message')} in the log
        {deliveries.totalCount > deliveries.nodes.length &&
          `; these are the newest ${deliveries.nodes.length}`}
        .
      </p>
      {deliveries.nodes.length > 0 && (
        <Table
          label={`Log of ${url}`}
          rows={deliveries.nodes}
          keyOf={(delivery) => delivery.id}
          columns={[
            { name: 'Event', cell: ({ type }) => type },
            {
              name: `Queued (${network?.timeZone ?? 'UTC'})`,
              cell: ({ createdAt }) => clock.dateTime(createdAt),
            },
            {
              name: 'State',
              cell: ({ deliveredAt, dueAt }) =>
                deliveredAt ? 'Delivered' : dueAt ? `Next try ${clock.dateTime(dueAt)}` : 'Given up',
            },
            { name: 'Tries', kind: 'number', cell: ({ attempts }) => attempts },
            { name: 'Last answer', kind: 'wrap', cell: ({ outcome }) => outcome },
          ]}
        />
      )}
    </Panel>
  );
}
