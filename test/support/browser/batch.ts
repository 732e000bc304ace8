/** Carries out the batches that Office.js 1.1.110 sends to Excel, on plain objects. The format is undocumented. */

type Target = Record<string, unknown>;
interface ArgumentInfo {
  Arguments?: unknown[];
  ReferencedObjectPathIds?: number[];
}
interface ObjectPath {
  ObjectPathType: number;
  Name: string;
  ParentObjectPathId: number;
  ArgumentInfo?: ArgumentInfo;
}
interface Action {
  Id: number;
  ActionType: number;
  Name: string;
  ObjectPathId: number;
  ArgumentInfo?: ArgumentInfo;
  QueryInfo?: { Select?: string[] };
}
interface Batch {
  Actions: Action[];
  ObjectPaths: Record<number, ObjectPath>;
}

const PATH = { root: 1, new: 2, method: 3, property: 4, indexer: 5, reference: 6 };
const ACTION = { instantiate: 1, query: 2, method: 3, set: 4, trace: 5 };

const lower = (name: string) => name[0].toLowerCase() + name.slice(1);
const upper = (name: string) => name[0].toUpperCase() + name.slice(1);

function query(target: Target, names: string[]): object {
  if (Array.isArray(target.items)) {
    return {
      _Items: target.items.map((item) =>
        query(
          item,
          names.map((name) => name.replace("items/", "")),
        ),
      ),
    };
  }
  return Object.fromEntries(names.map((name) => [upper(name), target[name]]));
}

export class BatchRunner {
  private readonly kept: unknown[] = [];

  /** `services` answers for the objects that Office.js makes itself, such as the one that takes functions' results. */
  constructor(
    private readonly workbook: object,
    private readonly services: object,
  ) {}

  run({ Actions, ObjectPaths }: Batch): object {
    const resolved = new Map<number, Target | null>();
    const values = ({ Arguments = [], ReferencedObjectPathIds: ids }: ArgumentInfo = {}) =>
      Arguments.map((value, at) => (ids?.[at] ? resolve(ids[at]) : value));
    const call = (target: Target | null, name: string, info?: ArgumentInfo) => {
      const method = target?.[lower(name)];
      if (typeof method !== "function") throw new Error(`The stand-in workbook has no method ${name}.`);
      return method.apply(target, values(info));
    };
    const follow = ({ ObjectPathType: type, Name, ParentObjectPathId, ArgumentInfo }: ObjectPath): unknown => {
      if (type === PATH.root) return this.workbook;
      if (type === PATH.new) return this.services;
      if (type === PATH.reference) return this.kept[Number(Name)];
      const parent = resolve(ParentObjectPathId);
      if (type === PATH.property) return parent?.[lower(Name)];
      return call(parent, type === PATH.indexer ? "getItem" : Name, ArgumentInfo);
    };
    const resolve = (id: number): Target | null => {
      if (!resolved.has(id)) resolved.set(id, follow(ObjectPaths[id]) as Target | null);
      const target = resolved.get(id);
      if (target === undefined) throw new Error(`The stand-in workbook has no ${ObjectPaths[id].Name}.`);
      return target;
    };

    const Results = Actions.map(({ Id, ActionType, Name, ObjectPathId, ArgumentInfo, QueryInfo }) => {
      let value: unknown = null;
      const target = ObjectPathId && !Name.startsWith("_") ? resolve(ObjectPathId) : null;
      if (target && ActionType === ACTION.instantiate) value = { _ReferenceId: String(this.kept.push(target) - 1) };
      if (target && ActionType === ACTION.query) value = query(target, QueryInfo?.Select ?? []);
      if (target && ActionType === ACTION.method) value = call(target, Name, ArgumentInfo);
      if (target && ActionType === ACTION.set) target[lower(Name)] = values(ArgumentInfo)[0];
      return { ActionId: Id, Value: value };
    });
    return { Results, TraceIds: Actions.filter(({ ActionType }) => ActionType === ACTION.trace).map(({ Id }) => Id) };
  }
}
