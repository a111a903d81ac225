using System.Threading.Channels;

namespace ImageFilters.Cmdlets;

/// <summary>Hands the pages of one file from the pipeline to its writer. One page may wait, so memory does not grow with their number.</summary>
internal sealed class PageFeed
{
    private readonly Channel<RasterImage> pages = Channel.CreateBounded<RasterImage>(1);
    private volatile bool isWanted = true;

    public void Add(RasterImage page, CancellationToken cancellation)
    {
        // A writer that has failed takes no more, and its error is reported in its turn.
        if (pages.Writer.WaitToWriteAsync(cancellation).AsTask().GetAwaiter().GetResult())
        {
            pages.Writer.TryWrite(page);
        }
    }

    /// <param name="keep">False if the file is not to take its place.</param>
    public void End(bool keep)
    {
        isWanted = keep;
        pages.Writer.TryComplete();
    }

    /// <summary>False if the file is not wanted after all.</summary>
    public async Task<bool> WriteAsync(ImageFormat format, Stream file, WriteRequest request)
    {
        PageWriter writer = format.BeginPages(file, request);
        await foreach (RasterImage page in pages.Reader.ReadAllAsync(request.Cancellation).ConfigureAwait(false))
        {
            writer.Add(page);
        }

        if (isWanted)
        {
            writer.Finish();
        }

        return isWanted;
    }
}
