import axios from 'axios';
import { firstValueFrom } from 'rxjs';

export class Panel {
  open() {
    firstValueFrom(this.api.get('/adapters')).then(found => {
      this.networkInterfaces = found;
    });
    firstValueFrom(this.store.saveLayout()).catch(error => {
      this.isDirty = true;
      report(error);
    });
    axios({ url: '/ping' }).then(() => {
      this.count++;
    });
    this.refresh().catch(() => {
      // The next poll will do.
    });
    this.show();
  }
}
