namespace ImageFilters;

/// <summary>
/// For each position of a tile, the DCT of the eight pixels from there down, for all channels side by side: a record of
/// <see cref="Floats"/>.
/// Eight records in a row are a block that needs only its row transform, and the lanes run along the record, so no block is ever
/// transposed.
/// </summary>
internal readonly unsafe struct ColumnSpectra(in Tile tile)
{
    /// <summary>Eight for each of three channels, and eight more, where a sum of blocks keeps each channel's weight.</summary>
    public const int Floats = 4 * Dct.Size;

    public const int WeightsAt = 3 * Dct.Size;

    private readonly Tile tile = tile;
    private readonly float* records = tile.Scratch.Take<float>((long)tile.PlaneLength * Floats) + tile.Lead * Floats;

    public float* this[nint position] => records + position * Floats;

    /// <summary>Transforms the columns that lie within so many pixels of the tile.</summary>
    [MethodImpl(HotLoop)]
    public void Fill<V>(Planes planes, int around)
        where V : unmanaged, ILanes<V>
    {
        float* spectra = stackalloc float[Floats * Lanes.MaxCount];
        (int start, int end) = Columns(around);
        for (nint i = start; i < end; i += V.Count)
        {
            for (int channel = 0; channel < planes.Count; channel++)
            {
                Dct.Forward<V>(planes[channel] + i, tile.Stride, spectra + channel * Dct.Size * V.Count, V.Count);
            }

            for (int lane = 0; lane < V.Count; lane++)
            {
                float* record = this[i + lane];
                for (nint k = 0; k < Floats; k++)
                {
                    record[k] = spectra[k * V.Count + lane];
                }
            }
        }
    }

    public void Clear(int around)
    {
        (int start, int end) = Columns(around);
        new Span<float>(this[start], (end - start) * Floats).Clear();
    }

    /// <summary>Turns a weighted sum of blocks into the weighted mean of their pixels.</summary>
    [MethodImpl(HotLoop)]
    public void Average<V>(Planes result, int around)
        where V : unmanaged, ILanes<V>
    {
        float* column = stackalloc float[Dct.Size * Lanes.MaxCount], weight = stackalloc float[Lanes.MaxCount];
        (int start, int end) = Columns(around);
        int used = tile.Scratch.Used;
        Planes weights = tile.NewPlanes(result.Count);
        for (int channel = 0; channel < result.Count; channel++)
        {
            tile.Whole(result[channel]).Clear();
            tile.Whole(weights[channel]).Clear();
        }

        for (nint i = start; i < end; i += V.Count)
        {
            for (int channel = 0; channel < result.Count; channel++)
            {
                for (int lane = 0; lane < V.Count; lane++)
                {
                    float* record = this[i + lane];
                    weight[lane] = record[WeightsAt + channel];
                    for (nint v = 0; v < Dct.Size; v++)
                    {
                        column[v * V.Count + lane] = record[channel * Dct.Size + v];
                    }
                }

                Shrinkage.AddColumn(column, V.Load(weight), result[channel] + i, weights[channel] + i, tile.Stride);
            }
        }

        for (int channel = 0; channel < result.Count; channel++)
        {
            Shrinkage.Divide<V>(result[channel], weights[channel], tile.Cover(around));
        }

        tile.Scratch.Used = used;
    }

    private (int Start, int End) Columns(int around) => (tile.Cover(around).Start, tile.Cover(around).End - (Dct.Size - 1) * tile.Stride);
}
