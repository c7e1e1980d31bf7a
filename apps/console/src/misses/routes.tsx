export { MissList as default } from './miss-list';
