import { useState, type ReactNode } from 'react';
import { graphql, type Operation } from '../api/graphql';
import { useQuery } from '../api/use-query';
import { InputField } from '../ui/Field';
import { Panel, Scroll } from '../ui/Panel';
import { Pending } from '../ui/states';

interface TypeReference {
  kind: string;
  name: string | null;
  ofType?: TypeReference | null;
}

interface Member {
  name: string;
  description: string | null;
  type?: TypeReference;
  args?: Member[];
}

interface DescribedType extends Member {
  fields: Member[] | null;
  inputFields: Member[] | null;
  enumValues: Member[] | null;
}

// The generated types know nothing of introspection.
const SCHEMA = graphql(`
  query ExploredSchema {
    __schema {
      types {
        name
        description
        fields {
          name
          description
          type {
            ...Named
          }
          args {
            name
            description
            type {
              ...Named
            }
          }
        }
        inputFields {
          name
          description
          type {
            ...Named
          }
        }
        enumValues {
          name
          description
        }
      }
    }
  }
  fragment Named on __Type {
    kind
    name
    ofType {
      kind
      name
      ofType {
        kind
        name
        ofType {
          kind
          name
          ofType {
            kind
            name
            ofType {
              kind
              name
            }
          }
        }
      }
    }
  }
`) as unknown as Operation<{ __schema: { types: DescribedType[] } }, object>;

const ROOTS = ['Query', 'Mutation', 'Subscription'];
const MOST_FOUND = 50;

const membersOf = (type: DescribedType): Member[] => type.fields ?? type.inputFields ?? type.enumValues ?? [];

export function SchemaPanel(): ReactNode {
  const query = useQuery(SCHEMA, {}, { isFixed: true });
  const [shownName, setShownName] = useState(ROOTS[0]);
  const [search, setSearch] = useState('');
  const types = query.data?.__schema.types.filter(({ name }) => !name.startsWith('__')) ?? [];
  const linkTo = (name: string): ReactNode => (
    <button key={name} className="type-link" onClick={() => (setShownName(name), setSearch(''))}>
      {name}
    </button>
  );
  const written = ({ kind, name, ofType }: TypeReference): ReactNode => {
    if (!ofType) return linkTo(name!);
    return kind === 'LIST' ? <>[{written(ofType)}]</> : <>{written(ofType)}!</>;
  };
  const describe = ({ name, description, type, args = [] }: Member, owner?: string): ReactNode => (
    <li key={`${owner}.${name}`}>
      <code>
        {owner && <>{linkTo(owner)}.</>}
        {name}
        {type && <>: {written(type)}</>}
      </code>
      <p className="muted">{description}</p>
      {args.length > 0 && <ul>{args.map((argument) => describe(argument))}</ul>}
    </li>
  );
  const words = search.trim().toLowerCase();
  const shown = types.find(({ name }) => name === shownName);
  const found = types.flatMap((type) =>
    membersOf(type)
      .filter(({ name }) => words !== '' && `${type.name}.${name}`.toLowerCase().includes(words))
      .map((member) => ({ member, owner: type.name })),
  );
  return (
    <Panel title="Schema" className="side" tools={<span className="row push">{ROOTS.map(linkTo)}</span>}>
      <div className="padded">
        <InputField
          label="Find a type or field"
          type="search"
          value={search}
          onChange={({ target }) => setSearch(target.value)}
        />
      </div>
      {!shown ? (
        <Pending of={query} />
      ) : (
        <Scroll label="Fields">
          <div className="schema-members">
            {words === '' ? (
              <>
                <h3>{shown.name}</h3>
                <p className="muted">{shown.description}</p>
                <ul>{membersOf(shown).map((member) => describe(member))}</ul>
              </>
            ) : (
              <>
                <h3>
                  {found.length > MOST_FOUND ? `The first ${MOST_FOUND} of ${found.length}` : found.length}{' '}
                  found
                </h3>
                <ul>{found.slice(0, MOST_FOUND).map(({ member, owner }) => describe(member, owner))}</ul>
              </>
            )}
          </div>
        </Scroll>
      )}
    </Panel>
  );
}
