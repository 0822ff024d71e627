import './build-kernel.js';
