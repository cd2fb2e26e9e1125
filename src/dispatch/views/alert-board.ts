import type { FleetVehicle } from '../fleet';
import type { Alert, Changes } from '../outputs';
import type { Obstacle } from '../permissions';
import type { Shift } from '../shift';
import { alertsOf } from './alerts';

/** The alerts that stand, to tell which are new and which are gone. */
export class AlertBoard {
  private byKey = new Map<string, Alert>();

  active(): Alert[] {
    return [...this.byKey.values()];
  }

  update(
    shift: Shift,
    obstacles: ReadonlyMap<FleetVehicle, Obstacle>,
  ): Pick<Changes, 'raisedAlerts' | 'clearedAlertKeys'> {
    const before = this.byKey;
    const alerts = alertsOf(shift, obstacles);
    if (alerts.length + before.size === 0) return { raisedAlerts: [], clearedAlertKeys: [] };
    this.byKey = new Map(alerts.map((alert) => [alert.key, alert]));
    return {
      raisedAlerts: alerts.filter(({ key }) => !before.has(key)),
      clearedAlertKeys: [...before.keys()].filter((key) => !this.byKey.has(key)),
    };
  }
}
