import { Button } from '@mantine/core';
import { IconPlus } from '@tabler/icons-react';

export const AddButton = Button.withProps({ leftSection: <IconPlus size={16} /> });
export const SecondaryButton = Button.withProps({ variant: 'default' });

/** Fits in a row of a table. */
export const RowButton = Button.withProps({ variant: 'default', size: 'compact-sm', fz: 'xs' });
