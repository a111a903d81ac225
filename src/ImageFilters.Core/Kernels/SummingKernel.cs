namespace ImageFilters;

/// <summary>A kernel that reduces a picture to a few sums. The tiles' shares are added in a fixed order.</summary>
internal abstract class SummingKernel(int sumCount) : ITileKernel
{
    private double[] shares = [];

    public abstract TileShape Shape { get; }

    public double[] Sum(int width, int height, ParallelOptions? parallel)
    {
        shares = new double[TileDriver.CountTiles(width, height, Shape) * sumCount];
        TileDriver.Run(width, height, this, parallel);
        double[] sums = new double[sumCount];
        for (int i = 0; i < shares.Length; i++)
        {
            sums[i % sumCount] += shares[i];
        }

        return sums;
    }

    public void Run<V>(in Tile tile)
        where V : unmanaged, ILanes<V> => Add<V>(tile, shares.AsSpan(tile.Index * sumCount, sumCount));

    protected abstract void Add<V>(in Tile tile, Span<double> sums)
        where V : unmanaged, ILanes<V>;
}
