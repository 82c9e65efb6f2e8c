import { Button } from 'antd';
import { type InvenTrackClient, type Schemas, unwrap } from 'inventrack/client';
import type { ReactNode } from 'react';
import { Navigate, useNavigate } from 'react-router';
import type { Call } from '../common/calls';
import { useParameter } from '../common/filters';
import { Page, Section } from '../common/Page';
import { Confirm } from '../forms/Action';
import { TextField } from '../forms/fields';
import { PageForm } from '../forms/FormDialog';
import { useSession } from '../session/session';
import { setToken } from '../session/token';
import { skipSetup } from './skipped-setup';
import { StoreForm } from './StoreForm';

function Login({ onDone }: { onDone: () => void }): ReactNode {
  // Signing in with it at once shows that it works, and puts the person's own name on what they change.
  async function createAndSignIn(api: InvenTrackClient, body: Schemas['CreateUserDto']): Call<Schemas['TokenDto']> {
    await unwrap(api.POST('/api/users', { body: { ...body, role: 'admin' } }));
    return api.POST('/api/auth/login', { body: { email: body.email, password: body.password } });
  }
  return (
    <PageForm
      okText="Make the login"
      submit={createAndSignIn}
      onDone={({ accessToken }) => {
        onDone();
        setToken(accessToken);
      }}
    >
      <p className="faint">With a login you do not need the key here any more. Keep the key for programs.</p>
      <TextField name="name" label="Your name" required autoFocus />
      <TextField name="email" label="Email" required autoComplete="username" />
      <TextField name="password" label="Password" type="password" required autoComplete="new-password" />
    </PageForm>
  );
}

function FirstProducts(): ReactNode {
  const navigate = useNavigate();
  return (
    <>
      <p>Bring the export of your shop system or your own spreadsheet, or look around in a sample shop first.</p>
      <div className="row">
        <Button type="primary" href="#/import">
          Import a file
        </Button>
        <Confirm
          label="Load the sample shop"
          title="Fill the store with samples"
          explanation="It adds 200 products and two months of orders, which takes a few seconds. They cannot be taken out again: for your real shop, start with a new data folder."
          submit={(api) => api.POST('/api/sample-shop', { body: {} })}
          onDone={() => void navigate('/')}
        />
        <Button href="#/products">Add products by hand</Button>
      </div>
    </>
  );
}

const STEPS = ['Your shop', 'Your login', 'Your products'];

export default function SetupPage(): ReactNode {
  const { isAdmin, caller } = useSession();
  const [shown, setStep] = useParameter('step');
  const step = STEPS[Number(shown)] ? Number(shown) : 0;
  if (!isAdmin) return <Navigate to="/" replace />;
  const afterShop = (): void => setStep(caller.id.startsWith('user:') ? 2 : 1);
  return (
    <Page
      title="Set up your shop"
      actions={
        step === 0 ? (
          <Button href="#/" onClick={skipSetup}>
            Later
          </Button>
        ) : (
          step === 1 && <Button onClick={() => setStep(2)}>Skip</Button>
        )
      }
    >
      <div style={{ maxWidth: 760 }}>
        <Section title={`Step ${step + 1} of ${STEPS.length}: ${STEPS[step]}`}>
          {step === 0 && <StoreForm isFirst onDone={afterShop} />}
          {step === 1 && <Login onDone={() => setStep(2)} />}
          {step === 2 && <FirstProducts />}
        </Section>
      </div>
    </Page>
  );
}
