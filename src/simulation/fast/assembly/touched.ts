// AssemblyScript. Only the clusters that a path touches have their state set.
import { Cluster, tables } from "./generated/layout";

let touchedCount = 0;

export function touchCluster(place: i32): Cluster {
  const cluster = tables.clusters[place];
  if (cluster.touched) return cluster;
  tables.touchedClusters[touchedCount++] = place;
  cluster.touched = true;
  cluster.defaults = 0;
  cluster.logMultiplier = 0;
  cluster.screenedTo = 0;
  cluster.activeEffects = 0;
  cluster.lastChange = null;
  cluster.followed = null;
  cluster.ownDefaults = null;
  for (let at = cluster.firstEffect; at < cluster.endEffect; at++) {
    tables.clusterEffects[at].expiry = null;
    tables.clusterEffects[at].hazard = null;
  }
  return cluster;
}

export function forgetClusters(): void {
  for (let at = 0; at < touchedCount; at++) {
    const cluster = tables.clusters[tables.touchedClusters[at]];
    cluster.touched = false;
    cluster.firstChange = null;
  }
  touchedCount = 0;
}
