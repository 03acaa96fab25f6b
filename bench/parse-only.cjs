// A jscodeshift transform that does nothing but parse.
module.exports = ({ source }, { jscodeshift }) => void jscodeshift(source);
