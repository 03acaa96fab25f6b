import { useEffect, useState } from 'react';

export function useChart(node) {
  const [isReady, setReady] = useState(false);
  useEffect(() => {
    async function drawChart() {
      const chart = await import('./bar-chart.js');
      chart.draw(node);
      setReady(true);
    }
    drawChart();
  }, [node]);
  return isReady;
}
