namespace ImageFilters.Codecs;

/// <summary>
/// Keeps the work on a file's pages in proportion to its size. Ten forms that each draw the next ten times would take days.
/// </summary>
internal sealed class ContentBudget(long fileBytes, CancellationToken cancellation)
{
    /// <summary>Enough to find a plain scan, which every page is granted whatever the earlier ones have spent.</summary>
    private const int OperationsAPage = 100, BytesAPage = 16 << 10;

    /// <summary>Opening a stream costs about as much as this many operations.</summary>
    private const int OperationsAStream = 8;

    private long operationsLeft = 100_000 + 10 * fileBytes;

    private long bytesLeft = PdfLimits.Inflation(fileBytes);

    public void BeginPage()
    {
        cancellation.ThrowIfCancellationRequested();
        (operationsLeft, bytesLeft) = (Math.Max(operationsLeft, OperationsAPage), Math.Max(bytesLeft, BytesAPage));
    }

    public void SpendOperation()
    {
        cancellation.ThrowIfCancellationRequested();
        if (--operationsLeft < 0)
        {
            throw Spent();
        }
    }

    /// <summary>The operators of a page or a form. A page's may be split among several streams.</summary>
    public byte[] Read(IEnumerable<PdfValue> streams)
    {
        using var content = new MemoryStream();
        foreach (PdfValue stream in streams)
        {
            operationsLeft -= OperationsAStream;
            long most = Math.Min(bytesLeft -= stream.StoredBytes, PdfLimits.StreamBytes - content.Length);

            // A stream that overflows has cost all that it was allowed.
            bytesLeft -= most > 0 ? most : throw Spent();
            byte[] plain = stream.Decode("a page's content", most);
            bytesLeft += most - plain.Length;
            content.Write(plain);
            content.WriteByte((byte)'\n');
        }

        return content.ToArray();
    }

    private static ImageException Spent() => PdfLimits.Exceeded("its pages draw far more than is usual for a file of its size");
}
