// The two addresses of the driver's view: a site's, which goes on from shift to shift, and one shift's, for rehearsals.
import type { ReactNode } from 'react';
import { useCaller } from '../api/caller';
import { graphql } from '../api/graphql';
import { useQuery } from '../api/use-query';
import { useSubscription, type FollowedTopic } from '../api/use-subscription';
import { Frame, Unready } from '../shell/Frame';
import { paths } from '../shell/paths';
import { INSTRUCTION } from '../shifts/instruction';
import { ShiftFrame } from '../shifts/ShiftFrame';
import { useShift, useShiftState, type ShownShift } from '../shifts/use-shift';
import { useAddress } from '../ui/address';
import { DriverScreen } from './DriverScreen';
import { NO_CONNECTION, useTouch } from './use-touch';
import { VehicleChoice } from './VehicleChoice';

const FLEET = graphql(`
  query Fleet($id: ID!) {
    network(id: $id) {
      name
      vehicles {
        id
      }
    }
  }
`);

const OWN_INSTRUCTION = graphql(
  `
    subscription OwnInstruction($networkId: ID!, $vehicleId: ID!) {
      networkInstructions(networkId: $networkId, vehicleId: $vehicleId) {
        shiftId
        unconfirmedRoad
        instruction {
          ...Instruction
        }
      }
    }
  `,
  [INSTRUCTION],
);

export function NetworkDriverView({ networkId }: { networkId: string }): ReactNode {
  const caller = useCaller().data!.caller;
  const vehicleId = useAddress().get('vehicle') ?? caller.vehicleId ?? undefined;
  const linkTo = (id?: string): string => paths.networkDriver(networkId, id);
  const fleet = useQuery(
    FLEET,
    vehicleId === undefined && caller.role !== 'DEVICE' ? { id: networkId } : undefined,
  );
  const followed = useSubscription(
    OWN_INSTRUCTION,
    vehicleId === undefined ? undefined : { networkId, vehicleId },
  );
  const touch = useTouch(vehicleId === undefined ? undefined : networkId);

  if (vehicleId !== undefined) {
    const update = followed.data?.networkInstructions;
    return (
      <DriverScreen
        key={vehicleId}
        {...touch}
        vehicleId={vehicleId}
        error={followed.error}
        outOfTouch={touch.outOfTouch ?? outOfTouchOf(followed)}
        instruction={update?.instruction}
        hasShift={update?.shiftId != null}
        unconfirmedRoad={update?.unconfirmedRoad}
        backLink={caller.vehicleId === null ? linkTo() : undefined}
        reportsTo={caller.role === 'VIEWER' ? undefined : networkId}
      />
    );
  }
  if (caller.role === 'DEVICE') {
    return (
      <main>
        <VehicleChoice linkTo={linkTo} />
      </main>
    );
  }
  const network = fleet.data?.network;
  if (!network) return <Unready view="Driver" of={fleet} missing="site" />;
  return (
    <Frame view="Driver" title={network.name} networkId={networkId}>
      <VehicleChoice vehicles={network.vehicles} linkTo={linkTo} />
    </Frame>
  );
}

export function ShiftDriverView({ shiftId }: { shiftId: string }): ReactNode {
  const vehicleId = useAddress().get('vehicle');
  const shift = useShift(shiftId).data?.shift;
  if (shift && vehicleId !== undefined) return <ShiftDriver shift={shift} vehicleId={vehicleId} />;
  return (
    <ShiftFrame view="Driver" shiftId={shiftId}>
      {({ scenario }) => (
        <VehicleChoice vehicles={scenario.vehicles} linkTo={(id) => paths.shiftDriver(shiftId, id)} />
      )}
    </ShiftFrame>
  );
}

function ShiftDriver({ shift, vehicleId }: { shift: ShownShift; vehicleId: string }): ReactNode {
  const followed = useShiftState(shift);
  const hasShift = followed.state?.status === 'ACTIVE';
  const isReal = shift.rehearsalSpeed === null;
  const touch = useTouch(isReal ? shift.networkId : undefined);
  return (
    <DriverScreen
      {...{ vehicleId, hasShift }}
      error={followed.error}
      allStopped={(followed.state?.allStopped ?? false) || (isReal && touch.allStopped)}
      outOfTouch={(isReal ? touch.outOfTouch : undefined) ?? outOfTouchOf(followed)}
      instruction={followed.state?.vehicles.find((vehicle) => vehicle.vehicleId === vehicleId)?.instruction}
      nowSeconds={followed.state?.nowSeconds}
      backLink={paths.shiftDriver(shift.id)}
      isRehearsal={!isReal}
    />
  );
}

function outOfTouchOf({ isCurrent, error }: FollowedTopic<unknown>): string | undefined {
  return isCurrent ? undefined : (error?.message ?? NO_CONNECTION);
}
