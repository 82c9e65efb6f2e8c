import { Alert, Modal } from 'antd';
import { BarcodeDetector, prepareZXingModule } from 'barcode-detector/ponyfill';
import { type ReactNode, useEffect, useEffectEvent, useState } from 'react';
import wasmUrl from 'zxing-wasm/reader/zxing_reader.wasm?url';

const PAUSE_MS = 150;

// Without this it would load its code from another host.
prepareZXingModule({ overrides: { locateFile: () => wasmUrl } });

async function readFrom(video: HTMLVideoElement, signal: AbortSignal): Promise<string | undefined> {
  if (!navigator.mediaDevices) throw new Error('Browsers allow the camera only over HTTPS, or on the server itself.');
  const stream = await navigator.mediaDevices.getUserMedia({ video: { facingMode: 'environment', width: 1280 } });
  try {
    const detector = new BarcodeDetector();
    video.srcObject = stream;
    await video.play();
    while (!signal.aborted) {
      const [found] = await detector.detect(video);
      if (found) return found.rawValue;
      await new Promise((resolve) => setTimeout(resolve, PAUSE_MS));
    }
    return undefined;
  } finally {
    for (const track of stream.getTracks()) track.stop();
  }
}

export default function CameraDialog({
  onCode,
  onClose,
}: {
  onCode: (code: string) => void;
  onClose: () => void;
}): ReactNode {
  const [video, setVideo] = useState<HTMLVideoElement | null>(null);
  const [fault, setFault] = useState<string>();
  const finish = useEffectEvent((code: string) => {
    onClose();
    onCode(code);
  });

  useEffect(() => {
    const stop = new AbortController();
    if (video)
      readFrom(video, stop.signal).then(
        (code) => code && !stop.signal.aborted && finish(code),
        (error: Error) => setFault(error.message),
      );
    return () => stop.abort();
  }, [video]);

  return (
    <Modal open title="Hold the barcode in front of the camera" footer={null} onCancel={onClose}>
      {fault && <Alert type="error" title={`The camera cannot be used. ${fault}`} />}
      <video ref={setVideo} muted playsInline style={{ width: '100%', borderRadius: 8 }} />
    </Modal>
  );
}
