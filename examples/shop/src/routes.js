import { Router } from 'express';
import { getCart, pay } from './api.js';
import { recordVisit } from './metrics.js';

export const router = Router();

router.post('/checkout/:userId', (req, res, next) => {
  getCart(req.params.userId)
    .then(pay)
    .then(receipt => res.json({ receipt }))
    .catch(next);
});

router.get('/health', (req, res) => {
  recordVisit(req.path).then(visits => console.log(`visit ${visits}`));
  res.sendStatus(204);
});
