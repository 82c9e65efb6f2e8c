import { Flex, Space, Typography } from 'antd';
import type { ReactNode } from 'react';

export function PageTitle({ title, children }: { title: ReactNode; children?: ReactNode }): ReactNode {
  return (
    <Flex justify="space-between" align="center" gap="middle" wrap>
      <Typography.Title level={1} style={{ margin: 0, fontSize: 24 }}>
        {title}
      </Typography.Title>
      <Space wrap>{children}</Space>
    </Flex>
  );
}
