var draw = function () {
  op('canvas').then(function (canvas) {
    op('paint', canvas).then(function (picture) {
      fx(picture);
    });
  });
};
