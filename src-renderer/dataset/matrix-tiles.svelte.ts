/** The cells around the view, fetched a tile at a time, so that a matrix of any size opens at once. */
import type { DatasetHeader, MatrixWindow } from '../../src-shared/data/dataset';
import { call, messageOf } from '../ipc.svelte';

const TILE_TAXA = 64;
const TILE_SITES = 1024;
const MOST_KEPT = 200;

interface Tile {
  sites: number;
  cells: Uint8Array | Float64Array;
}

export class MatrixTiles {
  /** Counts the tiles that have arrived, for a drawing to depend on. */
  arrivals = $state(0);
  error: string | null = $state(null);
  // Drawing reads thousands of cells in a frame, too many to track one by one.
  // eslint-disable-next-line svelte/prefer-svelte-reactivity
  private readonly tiles = new Map<number, Tile>();
  private readonly tilesAcross: number;
  private wanted: number[] = [];
  private fetching = false;

  constructor(
    private readonly datasetId: number,
    private readonly header: DatasetHeader,
  ) {
    this.tilesAcross = Math.ceil(header.sites / TILE_SITES);
  }

  /** A symbol's index or a trait's value; undefined until its tile has come. */
  at(taxon: number, site: number): number | undefined {
    const tile = this.tiles.get(this.keyOf(taxon, site));
    return tile?.cells[(taxon % TILE_TAXA) * tile.sites + (site % TILE_SITES)];
  }

  /** Forgets what was wanted before, so that a fast scroll leaves no queue behind. */
  want({ firstTaxon, taxa, firstSite, sites }: MatrixWindow): void {
    const [lastTaxon, lastSite] = [firstTaxon + taxa - 1, firstSite + sites - 1];
    this.wanted = [
      ...this.keysWithin(firstTaxon, lastTaxon, firstSite, lastSite),
      // Differences are shown against the first row.
      ...this.keysWithin(0, 0, firstSite, lastSite),
      ...this.keysWithin(
        firstTaxon - TILE_TAXA,
        lastTaxon + TILE_TAXA,
        firstSite - TILE_SITES / 2,
        lastSite + TILE_SITES / 2,
      ),
    ];
    if (!this.fetching) void this.fetchWanted();
  }

  private keyOf(taxon: number, site: number): number {
    return Math.floor(taxon / TILE_TAXA) * this.tilesAcross + Math.floor(site / TILE_SITES);
  }

  private keysWithin(top: number, bottom: number, left: number, right: number): number[] {
    const [first, last] = [
      this.keyOf(Math.max(0, top), Math.max(0, left)),
      this.keyOf(Math.min(bottom, this.header.taxa.length - 1), Math.min(right, this.header.sites - 1)),
    ];
    const across = (last % this.tilesAcross) - (first % this.tilesAcross);
    const keys: number[] = [];
    for (let start = first; start <= last; start += this.tilesAcross) {
      for (let step = 0; step <= across; step++) keys.push(start + step);
    }
    return keys;
  }

  private async fetchWanted(): Promise<void> {
    const next = () => this.wanted.find((key) => !this.tiles.has(key));
    this.fetching = true;
    try {
      for (let key = next(); key !== undefined; key = next()) {
        this.tiles.set(key, await this.fetch(key));
        const stale =
          this.tiles.size > MOST_KEPT ? [...this.tiles.keys()].find((old) => !this.wanted.includes(old)) : undefined;
        if (stale !== undefined) this.tiles.delete(stale);
        this.error = null;
        this.arrivals++;
      }
    } catch (error) {
      this.error = messageOf(error);
    }
    this.fetching = false;
  }

  private async fetch(key: number): Promise<Tile> {
    const { datasetId, header } = this;
    const firstTaxon = Math.floor(key / this.tilesAcross) * TILE_TAXA;
    const firstSite = (key % this.tilesAcross) * TILE_SITES;
    const taxa = Math.min(TILE_TAXA, header.taxa.length - firstTaxon);
    const sites = Math.min(TILE_SITES, header.sites - firstSite);
    const bytes = await call('dataset.window', { datasetId, firstTaxon, taxa, firstSite, sites });
    return { sites, cells: header.dataType === 'continuous' ? new Float64Array(bytes.slice().buffer) : bytes };
  }
}
