import { Link } from "@fluentui/react-components";
import { Component, type ReactNode } from "react";
import { messageOf } from "../state/store";
import { Note } from "./layout";

/** A view that fails says why, and leaves the others working. */
export class Boundary extends Component<{ children: ReactNode }, { failure?: string }> {
  override state: { failure?: string } = {};

  static getDerivedStateFromError(error: unknown): { failure: string } {
    return { failure: messageOf(error) };
  }

  override render(): ReactNode {
    if (this.state.failure === undefined) return this.props.children;
    return (
      <Note intent="error">
        This view could not be drawn: {this.state.failure}{" "}
        <Link inline onClick={() => this.setState({ failure: undefined })}>
          Try again
        </Link>
      </Note>
    );
  }
}
