import { fileURLToPath } from "node:url";
import react from "@vitejs/plugin-react";
import rankwise from "rankwise/vite";
import { defineConfig } from "vite";

export default defineConfig({
  plugins: [react(), rankwise()],
  resolve: { alias: { "@": fileURLToPath(new URL("./src", import.meta.url)) } },
});
