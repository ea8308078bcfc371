export type { FunctionOverrides } from "./overrides.ts";
export type { ModelSource, SuperbasicProps } from "./props.ts";
export { Superbasic } from "./superbasic.ts";
