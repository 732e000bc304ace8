import { Button, type ButtonProps } from "@fluentui/react-components";
import { type ReactNode, useRef } from "react";

interface FileButtonProps extends Pick<ButtonProps, "appearance" | "size"> {
  readonly children: string;
  onFiles(files: File[]): void;
}

export function FileButton({ onFiles, children, ...look }: FileButtonProps): ReactNode {
  const input = useRef<HTMLInputElement>(null);
  return (
    <>
      <Button {...look} onClick={() => input.current?.click()}>
        {children}
      </Button>
      <input
        ref={input}
        type="file"
        hidden
        onChange={({ target }) => {
          const files = [...(target.files ?? [])];
          // Otherwise the same file, saved anew, could not be chosen twice.
          target.value = "";
          if (files.length > 0) onFiles(files);
        }}
      />
    </>
  );
}
