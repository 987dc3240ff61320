import { render } from 'preact';
import { Shell } from './shell.js';
import './styles/base.css';
import './styles/controls.css';
import './styles/lists.css';
import './styles/communities.css';
import './styles/themes.css';
import './styles/charts.css';
import './styles/taxonomy.css';

render(<Shell />, document.getElementById('app') as HTMLElement);
