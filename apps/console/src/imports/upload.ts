import { useMutation } from '@tanstack/react-query';
import type { FetchInit } from '@waypost/client';
import { useEffect, useRef, useState } from 'react';
import { api } from '../api/client';
import type { Options } from './import';

export interface Upload {
  file: File;
  options: Options;
  dryRun: boolean;
}

/** Uploads import files. `progress` runs from 0 to 1. A new upload, or unmounting, aborts the previous one. */
export function useUpload() {
  const [progress, setProgress] = useState(0);
  const sending = useRef<XMLHttpRequest>(undefined);
  const cancel = () => sending.current?.abort();
  useEffect(() => cancel, []);
  const upload = useMutation({
    mutationFn: async ({ file, options, dryRun }: Upload) => {
      cancel();
      setProgress(0);
      await requireReadable(file);
      // Unlike fetch, XMLHttpRequest reports the progress of an upload.
      const request = (sending.current = new XMLHttpRequest());
      request.upload.onprogress = ({ loaded }) => setProgress(loaded / file.size);
      return api.startImport(file, { ...options, dryRun }, { fetch: (url, init) => send(request, url, init, file) });
    },
  });
  return { upload, progress, cancel };
}

/** A browser refuses to read a file that changed after it was chosen, and would report that as a network error. */
async function requireReadable(file: File): Promise<void> {
  if (file.size === 0) throw new Error('The file is empty.');
  await file
    .slice(0, 1)
    .arrayBuffer()
    .catch(() => {
      throw new Error('The file cannot be read. If it has been changed or moved, choose it again.');
    });
}

function send(request: XMLHttpRequest, url: string, { method, headers }: FetchInit, file: File): Promise<Response> {
  return new Promise((resolve, reject) => {
    request.open(method, url);
    for (const [name, value] of Object.entries(headers)) request.setRequestHeader(name, value);
    request.onloadend = () => {
      if (request.status === 0) reject(new Error('The upload broke off.'));
      else resolve(new Response(request.responseText || null, { status: request.status }));
    };
    request.send(file);
  });
}
