async function summary() {
  const user = await getUser();
  const team = await getTeam();
  const plan = await getPlan();
  const bill = await getBill();
  const usage = await getUsage();
  show(user, team, plan, bill, usage);
}
