namespace ImageFilters;

/// <summary>Rows of one length. The last one given back is the next one taken, as it is the likeliest to be in the cache.</summary>
internal sealed unsafe class RowPool
{
    private readonly Stack<nint> free = [];
    private readonly Scratch scratch;
    private readonly int length;

    public RowPool(Scratch scratch, int length)
    {
        (this.scratch, this.length) = (scratch, length);
        Waste = Take();
        Zeros = Take();
        new Span<float>(Zeros, length).Clear();
    }

    public float* Zeros { get; }

    public float* Waste { get; }

    public float* Take() => free.TryPop(out nint row) ? (float*)row : scratch.Take<float>(length);

    public void GiveBack(float* row) => free.Push((nint)row);
}
