namespace ImageFilters.Cmdlets;

/// <summary>Opens sources on other cores shortly before their turn: as many as keep the pipeline fed, and no more, since each holds a picture.</summary>
internal sealed class ReadAhead(Intake intake, int? frame, CancellationToken cancellation)
{
    private static readonly int Cores = Environment.ProcessorCount;

    /// <summary>The samples that may wait for a pipeline that is slower than the decoder. Its filters and encoders have work for every core.</summary>
    private static readonly long BytesForSlowPipeline = Math.Min(Cores, 6) * (16L << 20);

    /// <summary>The samples that may be under way when decoding is most of the work: a 12 MP picture for each core.</summary>
    private static readonly long BytesForFastPipeline = Math.Min(Cores, 12) * (48L << 20);

    private readonly List<(SourceOrigin Origin, Task<OpenedSource> Opening)> started = [];
    private long depth = Cores > 2 ? 1 : 0;
    private long lastBytes;
    private TimeSpan decoding, use;

    /// <param name="origin">The source whose turn it is.</param>
    /// <param name="coming">Those that are known, or only guessed, to follow it.</param>
    public OpenedSource Open(SourceOrigin origin, IEnumerable<SourceOrigin> coming)
    {
        GarbageBudget.CollectIfSpent(lastBytes);
        Task<OpenedSource> opening = Take(origin);
        foreach (SourceOrigin next in coming.Take((int)depth).Where(next => IndexOf(next) < 0))
        {
            started.Add((next, Start(next)));
        }

        return Background.Await(opening, cancellation);
    }

    /// <summary>Sets how far to read ahead, by how long the pipeline has worked on a source and how many bytes it allocated for it.</summary>
    public void Pace(OpenedSource source, TimeSpan usedFor, long allocated)
    {
        if (source.PageBytes == 0)
        {
            return;
        }

        // Each earlier file counts half as much as the one after it.
        (decoding, use, lastBytes) = (decoding / 2 + source.DecodingTime, use / 2 + usedFor, source.PageBytes);
        bool madePicture = allocated > lastBytes / 2;
        depth = decoding > use && !madePicture
            ? Math.Min(BytesForFastPipeline / lastBytes, Cores)
            : Math.Min(BytesForSlowPipeline / lastBytes, Math.Clamp(Cores / 2, 1, 4));
    }

    private int IndexOf(SourceOrigin origin) => started.FindIndex(entry => entry.Origin.Label == origin.Label);

    /// <summary>What was started before this source, or instead of it, was a wrong guess.</summary>
    private Task<OpenedSource> Take(SourceOrigin origin)
    {
        int index = IndexOf(origin);
        if (index < 0)
        {
            started.Clear();
            return Start(origin);
        }

        (SourceOrigin expected, Task<OpenedSource> opening) = started[index];
        started.RemoveRange(0, index + 1);
        return ReferenceEquals(expected, origin) ? opening : Task.Run(() => ConfirmAsync(opening, origin), cancellation);
    }

    private Task<OpenedSource> Start(SourceOrigin origin) =>
        Task.Run(() => new OpenedSource(origin, intake, frame, cancellation), cancellation);

    /// <summary>A file that was guessed was read before the user piped it, and the pipeline may have changed it since.</summary>
    private async Task<OpenedSource> ConfirmAsync(Task<OpenedSource> guess, SourceOrigin origin)
    {
        if (origin is FileOrigin file && intake.SkipFor(file) is null)
        {
            var now = (FileOrigin)ImageLoader.Identify(file);
            await ((Task)guess).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            if (guess.IsCompletedSuccessfully && guess.Result.Origin is FileOrigin read && read.IsReadingOf(now))
            {
                return guess.Result;
            }
        }

        return new OpenedSource(origin, intake, frame, cancellation);
    }
}
