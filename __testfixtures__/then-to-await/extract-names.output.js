import axios from 'axios';
import { firstValueFrom } from 'rxjs';

export class Panel {
  open() {
    const loadNetworkInterfaces = async () => {
      this.networkInterfaces = await firstValueFrom(this.api.get('/adapters'));
    };
    loadNetworkInterfaces();
    const saveLayout = async () => {
      try {
        await firstValueFrom(this.store.saveLayout());
      } catch (error) {
        this.isDirty = true;
        report(error);
      }
    };
    saveLayout();
    axios({ url: '/ping' }).then(() => {
      this.count++;
    });
    this.refresh().catch(() => {
      // The next poll will do.
    });
    this.show();
  }
}
