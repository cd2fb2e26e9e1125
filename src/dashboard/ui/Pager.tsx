import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { useAddress } from './address';

interface Props {
  pageInfo?: { hasNextPage: boolean; hasPreviousPage: boolean; endCursor: string | null };
  /** The name of the link to the next page. */
  more: string;
}

/** Leads through a long list, whose page is kept in the address as `?after=`. */
export function Pager({ pageInfo, more }: Props): ReactNode {
  const address = useAddress();
  if (!pageInfo?.hasNextPage && !pageInfo?.hasPreviousPage) return null;
  return (
    <div className="row pager">
      {pageInfo.hasPreviousPage && (
        <Link href={address.linkWith({ after: undefined })} className="button">
          Back to the first
        </Link>
      )}
      {pageInfo.hasNextPage && (
        <Link href={address.linkWith({ after: pageInfo.endCursor! })} className="button">
          {more}
        </Link>
      )}
    </div>
  );
}
