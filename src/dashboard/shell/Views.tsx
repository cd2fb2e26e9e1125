// Which view each address shows.
import { Smartphone } from 'lucide-react';
import type { ReactNode } from 'react';
import { Redirect, Route, Switch } from 'wouter';
import { signOut } from '../api/session';
import { ShiftDriverView, NetworkDriverView } from '../driver/DriverViews';
import { ExplorerView } from '../explorer/ExplorerView';
import { UploadView } from '../files/UploadView';
import { HistoryView } from '../history/HistoryView';
import { OutcomesView } from '../history/OutcomesView';
import { ReplayView } from '../history/ReplayView';
import { KeysView } from '../keys/KeysView';
import { LiveView } from '../live/LiveView';
import { NetworkLiveView } from '../live/NetworkLiveView';
import { PlanView } from '../plan/PlanView';
import { ReportView } from '../reports/ReportView';
import { ScenarioList } from '../scenarios/ScenarioList';
import { SetupView } from '../setup/SetupView';
import { useActiveShifts } from '../shifts/active-shifts';
import { DiagramsView } from '../shifts/DiagramsView';
import { StudiesView } from '../studies/StudiesView';
import { Empty } from '../ui/states';
import { WebhooksView } from '../webhooks/WebhooksView';
import { Unready } from './Frame';
import { paths } from './paths';

export function Views(): ReactNode {
  return (
    <Switch>
      <Route path="/" component={Home} />
      <Route path={paths.scenarios} component={ScenarioList} />
      <Route path={paths.upload} component={UploadView} />
      <Route path={paths.keys} component={KeysView} />
      <Route path={paths.webhooks} component={WebhooksView} />
      <Route path={paths.explorer} component={ExplorerView} />
      <Route path="/scenarios/:id/plan">{({ id }) => <PlanView key={id} scenarioId={id} />}</Route>
      <Route path="/scenarios/:id/studies">{({ id }) => <StudiesView key={id} scenarioId={id} />}</Route>
      <Route path="/scenarios/:id/setup">{({ id }) => <SetupView key={id} scenarioId={id} />}</Route>
      <Route path="/shifts/:id/live">{({ id }) => <LiveView key={id} shiftId={id} />}</Route>
      <Route path="/shifts/:id/diagrams">{({ id }) => <DiagramsView key={id} shiftId={id} />}</Route>
      <Route path="/shifts/:id/driver">{({ id }) => <ShiftDriverView key={id} shiftId={id} />}</Route>
      <Route path="/sites/:id/driver">{({ id }) => <NetworkDriverView key={id} networkId={id} />}</Route>
      <Route path="/sites/:id/live">{({ id }) => <NetworkLiveView key={id} networkId={id} />}</Route>
      <Route path="/sites/:id/history">{({ id }) => <HistoryView key={id} networkId={id} />}</Route>
      <Route path="/sites/:id/outcomes">{({ id }) => <OutcomesView key={id} networkId={id} />}</Route>
      <Route path="/sites/:id/report">{({ id }) => <ReportView key={id} networkId={id} />}</Route>
      <Route path="/sites/:id/replay">{({ id }) => <ReplayView key={id} networkId={id} />}</Route>
      <Route>
        <Unready view="Not found" of={{ isSuccess: true }} missing="page" />
      </Route>
    </Switch>
  );
}

/** The newest active shift, a real one before a rehearsal; or else the scenarios. */
function Home(): ReactNode {
  const query = useActiveShifts();
  const shifts = query.data?.shifts.nodes;
  if (!shifts) return <Unready view="Adit" of={query} missing="page" />;
  const shift = shifts.find(({ isRehearsal }) => !isRehearsal) ?? shifts.at(0);
  return <Redirect to={shift ? paths.live(shift.id) : paths.scenarios} replace />;
}

/** A device's key can read nothing but instructions, so all that it is shown is the driver's view. */
export function DeviceViews(scope: { networkId: string | null; vehicleId: string | null }): ReactNode {
  const leave = (
    <button className="button" onClick={() => signOut()}>
      Sign out
    </button>
  );
  return (
    <Switch>
      <Route path="/sites/:id/driver">{({ id }) => <NetworkDriverView key={id} networkId={id} />}</Route>
      <Route>
        {scope.networkId === null ? (
          <main className="frame">
            <Empty icon={Smartphone} title="This key is a device’s" action={leave}>
              It opens only a driver’s view. Ask the controller for this vehicle’s link.
            </Empty>
          </main>
        ) : (
          <Redirect to={paths.networkDriver(scope.networkId, scope.vehicleId ?? undefined)} replace />
        )}
      </Route>
    </Switch>
  );
}
