import { libraryDefinitions } from "../../check/check.ts";
import { serve } from "../../workspace/workers/serve.ts";
import type { SearchJob, SearchProgress, SearchResult } from "./job.ts";
import { search } from "./search.ts";

const library = libraryDefinitions();

serve<SearchJob, SearchResult, SearchProgress>((job, onProgress) =>
  search({ ...job, program: new Map([...library, ...job.program]) }, { onProgress }),
);
