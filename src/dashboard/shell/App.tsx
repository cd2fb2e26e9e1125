import { useEffect, type ReactNode } from 'react';
import { useCaller } from '../api/caller';
import { connection, stayConnected } from '../api/connection';
import { session } from '../api/session';
import { useStore } from '../api/store';
import { refreshQueries } from '../api/use-query';
import { Pending } from '../ui/states';
import { SignIn } from './SignIn';
import { DeviceViews, Views } from './Views';

export function App(): ReactNode {
  const { key, refusal } = useStore(session);
  return key === undefined ? <SignIn refusal={refusal} /> : <SignedIn key={key} secret={key} />;
}

function SignedIn({ secret }: { secret: string }): ReactNode {
  const caller = useCaller();
  const { client } = useStore(connection);
  useEffect(() => stayConnected(secret), [secret]);
  // Whatever changed while the connection was down is read again.
  useEffect(() => client && refreshQueries(), [client]);

  if (!caller.data) {
    return (
      <main className="frame">
        <h1 className="unseen">Adit</h1>
        <Pending of={caller} />
      </main>
    );
  }
  const { role, networkId, vehicleId } = caller.data.caller;
  return role === 'DEVICE' ? <DeviceViews {...{ networkId, vehicleId }} /> : <Views />;
}
