namespace ImageFilters;

/// <summary>One step of a network. It makes its output a few rows at a time, with the channels of a cell side by side.</summary>
internal abstract unsafe class Layer(int channels, int level)
{
    /// <summary>Padded to whole vectors.</summary>
    public int Channels { get; } = Tile.RoundUp(channels);

    /// <summary>How often its cells have been halved.</summary>
    public int Level { get; } = level;

    public Layer? Source { get; init; }

    /// <summary>A layer whose output is added to this one's.</summary>
    public Layer? Skip { get; init; }

    public virtual int RowsAtOnce => 1;

    /// <summary>False where a band must have all its rows.</summary>
    public virtual bool TakesFewerRows => true;

    /// <summary>The floats that <see cref="Compute"/> needs for itself.</summary>
    public virtual int WorkspaceLength => 0;

    /// <summary>What it computes when so much is wanted.</summary>
    public virtual Area Covering(Area wanted) => wanted;

    /// <summary>The cells of the source that it reads for these.</summary>
    public virtual Area Reads(Area own) => own;

    /// <summary>Fills the rows of <paramref name="band"/>. All that they read is ready.</summary>
    public abstract void Compute<V>(Area band, FeatureRows output, float* workspace)
        where V : unmanaged, ILanes<V>;
}
