function main() {
  // who is asking
  return op('session')
    .then(session => op('inbox', session)) // newest first
    .then(inbox => {
      return op('mail', inbox).then(mail => fx(inbox, mail));
    });
}
