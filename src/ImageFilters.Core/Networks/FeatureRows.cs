namespace ImageFilters;

/// <summary>
/// A layer's output for one tile. Rows are computed when a later layer needs them, and given back when the last has read them,
/// so that a tile of any height needs only a few of each layer's rows. Beyond its area the output is zero, which at the picture's border is
/// the padding.
/// </summary>
internal sealed unsafe class FeatureRows(Layer layer, Area area)
{
    /// <summary>
    /// Cells of zeros before and after each row. A layer may read them, and may write over them while it computes that row.
    /// </summary>
    public const int Before = 1, After = 2 * MatrixProduct.RowsAtOnce;

    private readonly nint[] rows = new nint[area.Height];
    private readonly List<FeatureRows> readers = [];
    private RowPool pool = null!;
    private int computed = area.Top, released = area.Top;

    public Layer Layer { get; } = layer;

    public Area Area { get; } = area;

    public FeatureRows? Source { get; private set; }

    public FeatureRows? Skip { get; private set; }

    /// <summary>A row of gains and one of biases for this picture, in place of the layer's own.</summary>
    public float* Scaling { get; set; }

    public int RowLength => (Before + Area.Width + After) * Layer.Channels;

    public void Connect(FeatureRows? source, FeatureRows? skip, RowPool rowPool)
    {
        (Source, Skip, pool) = (source, skip, rowPool);
        source?.readers.Add(this);
        skip?.readers.Add(this);
    }

    /// <summary>The first channel of a cell.</summary>
    [MethodImpl(AggressiveInlining)]
    public float* At(int x, int y) =>
        (y < Area.Top || y >= Area.Bottom ? pool.Zeros : (float*)rows[y - Area.Top]) + (Before + x - Area.Left) * Layer.Channels;

    /// <summary>A cell of a row that is not there.</summary>
    public float* ZerosAt(int x) => At(x, Area.Bottom);

    /// <summary>A place to write what nobody wants.</summary>
    public float* WasteAt(int x) => pool.Waste + (Before + x - Area.Left) * Layer.Channels;

    public void ComputeUpTo<V>(int bottom, float* workspace)
        where V : unmanaged, ILanes<V>
    {
        while (computed < Math.Min(bottom, Area.Bottom))
        {
            // The first band ends where the reader's does, and so do all later ones. Else each layer would keep a band in hand.
            int height = computed == Area.Top && Layer.TakesFewerRows ? (bottom - computed - 1) % Layer.RowsAtOnce + 1 : Layer.RowsAtOnce;
            Area band = Area with { Top = computed, Bottom = Math.Min(computed + height, Area.Bottom) };
            Source?.ComputeUpTo<V>(Layer.Reads(band).Bottom, workspace);
            Skip?.ComputeUpTo<V>(band.Bottom, workspace);
            for (int y = band.Top; y < band.Bottom; y++)
            {
                rows[y - Area.Top] = (nint)pool.Take();
            }

            Layer.Compute<V>(band, this, workspace);
            for (int y = band.Top; y < band.Bottom; y++)
            {
                new Span<float>(At(Area.Left - Before, y), Before * Layer.Channels).Clear();
                new Span<float>(At(Area.Right, y), After * Layer.Channels).Clear();
            }

            computed = band.Bottom;
            Source?.ReleaseWhatIsRead();
            Skip?.ReleaseWhatIsRead();
        }
    }

    public void ReleaseUpTo(int bottom)
    {
        for (; released < Math.Min(bottom, computed); released++)
        {
            pool.GiveBack((float*)rows[released - Area.Top]);
        }
    }

    private void ReleaseWhatIsRead()
    {
        int needed = int.MaxValue;
        foreach (FeatureRows reader in readers)
        {
            Area rest = reader.Area with { Top = reader.computed };
            needed = Math.Min(needed, reader.Source == this ? reader.Layer.Reads(rest).Top : rest.Top);
        }

        ReleaseUpTo(needed);
    }
}
