// Apart from the rest, so that the command line can show the default without loading the server.
export const DEFAULT_KEEP_POSITIONS_DAYS = 90;

export interface TelemetrySettings {
  keepPositionsDays: number;
}
