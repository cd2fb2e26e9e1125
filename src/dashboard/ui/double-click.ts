/**
 * The second click of a double click would act again, or on whatever button the first has brought under the pointer.
 * A button that is meant to be pressed in quick succession says so with `data-repeats`.
 */
export function ignoreSecondClicks(): void {
  const guard = (event: MouseEvent): void => {
    const control = (event.target as Element).closest('button, a.button');
    if (event.detail < 2 || !control || control.hasAttribute('data-repeats')) return;
    event.preventDefault();
    event.stopPropagation();
  };
  addEventListener('click', guard, { capture: true });
}
