// mkly with two more features.
import './add-features.js';
import '../../../src/main.js';
