<script>
  import { user } from './stores.js';
  const rename = async () => {
    const profile = await fetchProfile($user.id);
    return show(profile);
  };
</script>
