namespace ImageFilters;

/// <summary>How one pass of a doubling finds its new pixels, in one channel.</summary>
internal abstract unsafe class DoublingRule
{
    /// <summary>How far the rule reads, on the doubled grid.</summary>
    public abstract int Reach { get; }

    /// <summary>Writes the pass's new pixels within a tile of the doubled grid.</summary>
    public abstract void Fill(in Tile tile, float* plane, DoublingPass pass);

    /// <summary>Runs on the whole picture after each pass.</summary>
    public virtual void Refine(FloatPicture picture, int pass, ParallelOptions? parallel)
    {
    }
}
