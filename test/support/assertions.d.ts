// tsd's assertions, in a form that any compiler enforces. exact.ts turns a file for tsd into one for these.

/** Whether two types are identical. The compiler relates two deferred conditional types only if they are. */
type Identical<A, B> = (<X>() => X extends A ? 1 : 0) extends <X>() => X extends B ? 1 : 0 ? true : false;

/** A further parameter, which no call gives, unless the claim holds. */
type Demand<Holds, Complaint> = Holds extends true ? [] : [complaint: Complaint];

export function expectType<Expected>(): <Actual extends Expected>(
  value: Actual,
  ...exact: Demand<Identical<Actual, Expected>, "the type is not exactly the expected one">
) => void;

export function expectAssignable<Target>(): (value: Target) => void;

export function expectNotAssignable<Target>(): <Actual>(
  value: Actual,
  ...refused: Demand<[Actual] extends [Target] ? false : true, "the type is assignable">
) => void;
