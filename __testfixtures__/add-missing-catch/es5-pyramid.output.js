var draw = function () {
  op('canvas').then(function (canvas) {
    return op('paint', canvas).then(function (picture) {
      fx(picture);
    });
  }).catch(function (error) {
    console.error(error);
  });
};
