using System.Threading.Channels;

namespace ImageFilters.Cmdlets;

/// <summary>Hands the pages of one file from the pipeline to its writer. One page may wait, so memory does not grow with their number.</summary>
internal sealed class PageFeed
{
    private readonly Channel<Action<PageWriter>> pages = Channel.CreateBounded<Action<PageWriter>>(1);
    private volatile bool isWanted = true;

    public void Add(Action<PageWriter> page, CancellationToken cancellation)
    {
        // A writer that has failed takes no more, and its error is reported in its turn.
        if (pages.Writer.WaitToWriteAsync(cancellation).AsTask().GetAwaiter().GetResult())
        {
            pages.Writer.TryWrite(page);
        }
    }

    /// <param name="keep">False if the file is not to get its name.</param>
    public void End(bool keep)
    {
        isWanted = keep;
        pages.Writer.TryComplete();
    }

    /// <summary>False if the file is not wanted after all.</summary>
    public async Task<bool> WriteAsync(ImageFormat format, Stream file, WriteRequest request)
    {
        PageWriter writer = format.BeginPages(file, request);
        await foreach (Action<PageWriter> add in pages.Reader.ReadAllAsync(request.Cancellation).ConfigureAwait(false))
        {
            add(writer);
        }

        if (isWanted)
        {
            writer.Finish();
        }

        return isWanted;
    }
}
