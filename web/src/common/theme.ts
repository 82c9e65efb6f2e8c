import type { ThemeConfig } from 'antd';

/** Every text has a contrast of at least 4.5 on its background. styles.css has the same colours. */
export const THEME: ThemeConfig = {
  token: {
    colorPrimary: '#0b6357',
    colorLink: '#0b6357',
    colorError: '#b42318',
    colorWarning: '#8a5300',
    colorWarningBg: '#fdf3dc',
    colorInfo: '#1d4f91',
    colorInfoBg: '#e8f0fb',
    colorSuccess: '#17663a',
    colorSuccessBg: '#e2f4e8',
    colorErrorBg: '#fdeceb',
    colorText: '#1b2725',
    colorTextDescription: '#55625f',
    colorTextPlaceholder: '#66726f',
    colorBorder: '#c3ccc9',
    controlItemBgActive: '#e0f0ec',
    borderRadius: 7,
    controlHeight: 36,
    controlHeightSM: 30,
    fontFamily: 'system-ui, sans-serif',
    motion: false,
  },
  components: {
    Form: { itemMarginBottom: 14, verticalLabelPadding: '0 0 3px' },
    Button: { primaryShadow: 'none', defaultShadow: 'none' },
  },
};
