<script>
  import { user } from './stores.js';
  const rename = () => fetchProfile($user.id).then(user => show(user));
</script>
