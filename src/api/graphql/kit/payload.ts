import { Field, ID, ObjectType, Root } from 'type-graphql';
import type { Fault } from '../../../model/fault';
import { ErrorCodeEnum, listedCode } from './error-codes';

@ObjectType('UserError', { description: 'One thing that is wrong with what a mutation was given.' })
export class UserErrorType {
  @Field(() => String, { description: 'For programs: a value of `ErrorCode`, as text.' })
  code!: string;

  @Field(() => ErrorCodeEnum, { description: 'The same as `code`, as an enum.' })
  errorCode?(@Root() { code }: Fault): string {
    return listedCode(code);
  }

  @Field(() => String, { description: 'For people: what is wrong.' })
  message!: string;

  @Field(() => [String], {
    description: 'Where it is in the input, or in the document that the input holds.',
  })
  path!: Fault['path'];

  @Field(() => String, {
    nullable: true,
    description: 'Where it is in the text of a file: `line 12, column 5`.',
  })
  place?: string;
}

/** The base of what every mutation gives. A mutation need not fill it: the InputError that it throws lands here. */
@ObjectType()
export abstract class Payload {
  @Field(() => [UserErrorType], { description: 'What was wrong with the input. Empty on success.' })
  userErrors?: Fault[];
}

@ObjectType({ description: 'The outcome of a removal.' })
export class RemovalPayload extends Payload {
  @Field(() => ID, { nullable: true, description: 'The id of what was removed.' })
  removedId?: string;
}
