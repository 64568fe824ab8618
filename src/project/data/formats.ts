/** The formats that each reader knows. A new one is a row here. */
import type { DataRequest } from "../../checker/domain/data.js";
import type { Format } from "./reading.js";

export const formats: Record<DataRequest["reader"], Record<string, Format>> = {
  spark: {},
  pandas: {},
};
