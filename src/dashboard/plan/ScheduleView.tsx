import { rollups, sum } from 'd3-array';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { useQuery } from '../api/use-query';
import type { ChartProps } from '../charts/chart-props';
import { Gantt } from '../charts/Gantt';
import { TimeDistance } from '../charts/TimeDistance';
import { waitingSeconds } from '../charts/trips';
import { useRoute } from '../charts/use-route';
import { HeatLayer, HeatLegend } from '../map/HeatLayer';
import { LegendLine, MapLegend } from '../map/Legend';
import { NetworkMap } from '../map/NetworkMap';
import { RouteLayer } from '../map/RouteLayer';
import { useMapNetwork } from '../map/use-map-network';
import { useAddress } from '../ui/address';
import { Figure } from '../ui/Figure';
import { Panel } from '../ui/Panel';
import { Empty } from '../ui/states';
import { useTabs } from '../ui/use-tabs';
import { elapsed, quantity, roughly } from '../ui/words';
import { Comparison } from './Comparison';
import { Cycles } from './Cycles';
import { SCHEDULE, type FollowedRun, type ShownSchedule } from './operations';
import { ScheduleActions } from './ScheduleActions';
import { ConflictTable, Shortcomings, Timetable } from './ScheduleTables';
import { timelineOf } from './timeline';

/** One plan: its figures, its routes and conflicts on the map, and its times. */
export function ScheduleView({
  schedule,
  run,
  outdated,
}: {
  schedule: ShownSchedule;
  run?: FollowedRun;
  outdated: string[];
}): ReactNode {
  const { trips, conflicts, lateness, warnings } = schedule;
  const timeline = timelineOf(schedule.scenario.startTime);
  const address = useAddress();
  const drawn = useMapNetwork(schedule.scenario);
  const comparedId = address.get('compare');
  const compared = useQuery(SCHEDULE, comparedId ? { id: comparedId } : undefined, { isFixed: true }).data
    ?.schedule;
  const [route, routeControl] = useRoute(trips);
  const [tab, tabs] = useTabs('Details of the plan', {
    distance: 'Time-distance',
    gantt: 'Gantt',
    faces: 'Faces',
    timetable: 'Timetable',
    conflicts: `Conflicts (${conflicts.length})`,
    warnings: `Warnings (${lateness.length + warnings.length})`,
    compare: 'Compare',
  });

  const trip = trips.find(({ id }) => id === address.get('trip'));
  const vehicleId = trip?.vehicleId ?? address.get('vehicle');
  const shownTrips = trip ? [trip] : trips.filter((each) => each.vehicleId === vehicleId);
  const routes =
    vehicleId === undefined ? [route ?? []] : shownTrips.map(({ visits }) => visits.map(({ node }) => node));
  const routeName = trip
    ? `Trip ${trip.id}`
    : vehicleId === undefined
      ? 'Route of the diagram'
      : `Routes of ${vehicleId}`;
  const spots = rollups(
    conflicts,
    ({ length }) => length,
    ({ node }) => node,
  ).map(([node, count]) => ({ node, count }));
  const chart: ChartProps = {
    trips,
    conflicts,
    vehicleId,
    backdrop: compared?.trips,
    names: compared ? { trips: 'Plan A', backdrop: 'Plan B' } : { trips: 'Planned' },
    timeline,
    onSelectVehicle: (id) => address.set({ vehicle: id === vehicleId ? undefined : id, trip: undefined }),
  };

  return (
    <>
      <section className="summary" aria-label="The chosen plan">
        <ScheduleFigures schedule={schedule} lowerBoundSeconds={run?.lowerBoundSeconds} />
        <ScheduleActions {...{ schedule, route, outdated }} />
      </section>
      {tab !== 'faces' && (
        <Panel title="Routes and conflicts" heading={null} className="plan-map">
          <NetworkMap
            network={drawn}
            label="Map of the plan's routes and conflicts"
            legend={
              <MapLegend>
                <LegendLine name={routeName} className="route" />
                {spots.length > 0 && <HeatLegend />}
              </MapLegend>
            }
          >
            <RouteLayer routes={routes} />
            <HeatLayer spots={spots} />
          </NetworkMap>
        </Panel>
      )}
      <Panel
        title="Details"
        heading={tabs}
        tools={tab === 'distance' && <div className="push">{routeControl}</div>}
        className="plan-details"
      >
        {tab === 'distance' && route && <TimeDistance {...chart} network={drawn} route={route} />}
        {tab === 'distance' && !route && <Empty title="This plan has no trips">Add some under Set-up.</Empty>}
        {tab === 'gantt' && <Gantt {...chart} />}
        {tab === 'timetable' && <Timetable {...{ schedule, timeline }} chosenId={trip?.id} />}
        {tab === 'conflicts' && <ConflictTable {...{ schedule, timeline }} />}
        {tab === 'warnings' && <Shortcomings {...{ schedule, timeline }} />}
        {tab === 'faces' && <Cycles {...{ schedule, timeline }} />}
        {tab === 'compare' && <Comparison first={schedule} second={compared} />}
      </Panel>
    </>
  );
}

function ScheduleFigures(props: { schedule: ShownSchedule; lowerBoundSeconds?: number | null }): ReactNode {
  const { schedule, lowerBoundSeconds } = props;
  const { makespanSeconds, conflictCounts, trips, lateSeconds, lateness, warnings } = schedule;
  const address = useAddress();
  const why = (text: string): ReactNode => (
    <Link replace href={address.linkWith({ tab: 'warnings' })}>
      {text}
    </Link>
  );
  const excess =
    lowerBoundSeconds && conflictCounts.total === 0 ? makespanSeconds / lowerBoundSeconds - 1 : -1;
  const gap =
    excess === 0 ? 'the shortest possible' : excess > 0 && `${(excess * 100).toFixed(1)}% over the bound`;
  return (
    <dl className="figures plan-figures">
      <Figure name="Shift length" note={gap}>
        {elapsed(makespanSeconds)}
      </Figure>
      <Figure name="Conflicts" tone={conflictCounts.total > 0 && 'warning'}>
        {quantity(conflictCounts.total)}
      </Figure>
      {lateSeconds > 0 && (
        <Figure name={`Late (${lateness.length})`} tone="alarm">
          {why(roughly(lateSeconds))}
        </Figure>
      )}
      {warnings.length > 0 && (
        <Figure name="Warnings" tone="warning">
          {why(quantity(warnings.length))}
        </Figure>
      )}
      <Figure name="Trips">{quantity(trips.length)}</Figure>
      <Figure name="Waiting">{roughly(sum(trips, waitingSeconds))}</Figure>
    </dl>
  );
}
