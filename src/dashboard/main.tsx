import './styles/index.css';
import { QueryClientProvider } from '@tanstack/react-query';
import { createRoot } from 'react-dom/client';
import { session, signInFromAddress } from './api/session';
import { queryClient } from './api/use-query';
import { App } from './shell/App';
import { ignoreSecondClicks } from './ui/double-click';

// What one key has read is not for the next.
session.subscribe(() => queryClient.clear());
signInFromAddress();
addEventListener('hashchange', signInFromAddress);
ignoreSecondClicks();

createRoot(document.getElementById('root')!).render(
  <QueryClientProvider client={queryClient}>
    <App />
  </QueryClientProvider>,
);
