import fc from "fast-check";
import { doubles } from "../../../src/engine/numerics/doubles";

test("arrays of any lengths start as zeros, and never overlap", () => {
  fc.assert(
    fc.property(fc.array(fc.oneof(fc.nat(40), fc.nat(5000)), { maxLength: 20 }), (lengths) => {
      const arrays = lengths.map((length, i) => {
        const array = doubles(length);
        expect([array.length, array.some(Boolean)]).toEqual([length, false]);
        return array.fill(i + 1);
      });
      expect(arrays.every((array, i) => array.every((entry) => entry === i + 1))).toBe(true);
    }),
  );
});
