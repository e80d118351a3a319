import { StrictMode } from "react";
import { createRoot } from "react-dom/client";
import { Photo } from "@/photo/Photo";
import { Simulation } from "@/simulation/Simulation";
import "./index.css";

createRoot(document.getElementById("root")!).render(
  <StrictMode>
    <main>
      <Simulation />
      <Photo />
    </main>
  </StrictMode>,
);
