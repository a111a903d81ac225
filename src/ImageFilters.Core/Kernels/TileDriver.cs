namespace ImageFilters;

/// <summary>Work on one tile. It runs on many threads at once, so its state lives in the tile's scratch.</summary>
internal interface ITileKernel
{
    TileShape Shape { get; }

    void Run<V>(in Tile tile)
        where V : unmanaged, ILanes<V>;
}

/// <summary>
/// Cuts a picture into bands of rows and those into tiles, and shares them among the cores.
/// The cut depends on the kernel alone, so results do not depend on the number of threads.
/// </summary>
internal static class TileDriver
{
    public static int CountTiles(int width, int height, TileShape shape) =>
        TileShape.Parts(width, shape.Width) * TileShape.Parts(height, shape.Height);

    public static void Run(int width, int height, ITileKernel kernel, ParallelOptions? parallel)
    {
        TileShape shape = kernel.Shape;
        int across = TileShape.Parts(width, shape.Width);
        int count = CountTiles(width, height, shape);
        ForEach(count, parallel, (turn, scratch) =>
        {
            // Turns go to the picture's two halves in alternation, so that threads do not wait on the same fresh page of the result.
            int index = turn / 2 + turn % 2 * ((count + 1) / 2);
            int left = index % across * shape.Width;
            int top = index / across * shape.Height;
            (int tileWidth, int tileHeight) = (Math.Min(shape.Width, width - left), Math.Min(shape.Height, height - top));
            var tile = new Tile(scratch, index, left, top, tileWidth, tileHeight, shape.Margin, width, height);
            if (Lanes.AreWide)
            {
                kernel.Run<WideLanes>(tile);
            }
            else
            {
                kernel.Run<PortableLanes>(tile);
            }
        });
    }

    /// <summary>
    /// Runs numbered pieces of work on the cores, each with its worker's scratch, and checks for cancellation between them.
    /// </summary>
    public static void ForEach(int count, ParallelOptions? parallel, Action<int, Scratch> work)
    {
        CancellationToken cancellation = parallel?.CancellationToken ?? default;
        int threads = parallel is { MaxDegreeOfParallelism: > 0 } ? parallel.MaxDegreeOfParallelism : Environment.ProcessorCount;
        int next = -1;
        int otherThreads = Math.Max(0, Math.Min(threads, count) - 1);
        Task[] helpers = [.. Enumerable.Range(0, otherThreads).Select(_ => Task.Run(Work, CancellationToken.None))];
        try
        {
            Work();
        }
        finally
        {
            // The caller's memory may be freed once this returns, so no helper may outlive it. One that has not started runs here.
            Task.WaitAll(helpers, CancellationToken.None);
        }

        cancellation.ThrowIfCancellationRequested();

        void Work()
        {
            using var scratch = new Scratch();
            for (int index; !cancellation.IsCancellationRequested && (index = Interlocked.Increment(ref next)) < count;)
            {
                scratch.Used = 0;
                work(index, scratch);
            }
        }
    }
}
