/* eslint-disable */
// @ts-nocheck
export const load = () => fetch('/module.wasm').then(reply => reply.arrayBuffer());
