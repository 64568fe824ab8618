import hint2schema from "hint2schema/vite";

export default { plugins: [hint2schema()], build: { ssr: "src/report.ts" } };
