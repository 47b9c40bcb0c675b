import { defineConfig } from "vite";

const service = process.env.PELORUS_URL ?? "http://127.0.0.1:8080";

export default defineConfig({
  base: "./",
  build: {
    outDir: "target/classes/org/pelorus/dashboard",
    emptyOutDir: true,
    // The content security policy allows no inline fonts.
    assetsInlineLimit: 0,
    chunkSizeWarningLimit: 2000,
    reportCompressedSize: false,
    rollupOptions: { input: ["index.html", "docs.html"] },
  },
  server: { proxy: { "^/(api/|sparql|ogc|openapi)": service } },
});
