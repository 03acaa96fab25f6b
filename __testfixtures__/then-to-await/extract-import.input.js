import { useEffect, useState } from 'react';

export function useChart(node) {
  const [isReady, setReady] = useState(false);
  useEffect(() => {
    import('./bar-chart.js').then(chart => {
      chart.draw(node);
      setReady(true);
    });
  }, [node]);
  return isReady;
}
