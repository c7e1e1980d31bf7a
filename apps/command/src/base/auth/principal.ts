export {
  canAccessDomain,
  hasRole,
  type Principal,
  requireAllDomains,
  requireChangeable,
  requireDomain,
  requireReadable,
  type Role,
  roles,
} from '@waypost/domain';
