import { Plus } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { mutate } from '../api/request';
import { useQuery } from '../api/use-query';
import { DialogButton, textOf } from '../ui/DialogButton';
import { InputField, SelectField, type Option } from '../ui/Field';
import { DAY_SECONDS } from '../ui/typed';
import { counted } from '../ui/words';
import { CREATE_KEY, FLEET, ROLE_NAMES, type ListedKey, type NamedNetwork } from './operations';

const ROLE_POWERS: Record<ListedKey['role'], string> = {
  DEVICE: 'Opens the driver’s view and reports positions, and nothing else.',
  VIEWER: 'Sees everything but keys, and changes nothing.',
  CONTROLLER: 'Edits, plans and runs shifts, on every site.',
  ADMINISTRATOR: 'Does all that a controller does, and gives and revokes keys.',
};

export interface MadeKey {
  name: string;
  secret: string;
}

export function NewKey({
  networks,
  onMade,
}: {
  networks: NamedNetwork[];
  onMade: (key: MadeKey) => void;
}): ReactNode {
  const [role, setRole] = useState<ListedKey['role']>('DEVICE');
  const [networkId, setNetworkId] = useState(networks.at(0)?.id ?? '');
  const [chosenVehicleId, setVehicleId] = useState<string>();
  const [days, setDays] = useState(0);
  const fleet = useQuery(FLEET, networkId ? { id: networkId } : undefined).data?.network?.vehicles ?? [];
  const vehicleId = chosenVehicleId ?? fleet.at(0)?.id ?? '';

  const make = async (form: FormData): Promise<void> => {
    const name = textOf(form, 'name')!;
    const scope = role === 'DEVICE' && {
      networkId: networkId || undefined,
      vehicleId: vehicleId || undefined,
    };
    const expiresAt = days > 0 ? new Date(Date.now() + days * DAY_SECONDS * 1000).toISOString() : undefined;
    const { secret } = await mutate(CREATE_KEY, { input: { name, role, expiresAt, ...scope } });
    onMade({ name, secret: secret! });
  };
  const name = (
    <>
      <Plus /> Give access
    </>
  );
  return (
    <DialogButton isPrimary name={name} title="Give access" action="Make the key" onSubmit={make}>
      <InputField label="Who or what gets it" name="name" required maxLength={200} />
      <SelectField
        label="Role"
        value={role}
        options={Object.entries(ROLE_NAMES) as [ListedKey['role'], string][]}
        onChange={setRole}
      />
      <p className="muted">{ROLE_POWERS[role]}</p>
      {role === 'DEVICE' && (
        <>
          <SelectField
            label="Site"
            value={networkId}
            options={[...networks.map(({ id, name }): Option<string> => [id, name]), ['', 'Any site']]}
            onChange={(id) => (setNetworkId(id), setVehicleId(undefined))}
          />
          <SelectField
            label="Vehicle"
            value={vehicleId}
            options={[...fleet.map(({ id }): Option<string> => [id, id]), ['', 'Any vehicle']]}
            onChange={setVehicleId}
          />
        </>
      )}
      <SelectField
        label="Lasts"
        value={days}
        options={[0, 1, 7, 30, 365].map((count) => [count, count ? counted(count, 'day') : 'Until revoked'])}
        onChange={setDays}
      />
    </DialogButton>
  );
}
