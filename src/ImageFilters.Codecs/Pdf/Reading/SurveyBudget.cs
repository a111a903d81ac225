using UglyToad.PdfPig.Core;

namespace ImageFilters.Codecs;

/// <summary>Keeps the work on all of a file's pages in proportion to its size. Ten forms that each draw the next ten times would take days.</summary>
internal sealed class SurveyBudget(long fileBytes)
{
    private long operationsLeft = 200_000 + 10 * fileBytes;

    private long fetchesLeft = 2000 + fileBytes / 4;

    /// <summary>Pages that share a picture each read it.</summary>
    private long readingLeft = (2L << 30) + 100 * fileBytes;

    /// <summary>How much more content may be decompressed.</summary>
    public long BytesLeft { get; private set; } = 2 * PdfFilters.Allowance(fileBytes);

    /// <summary>The forms that leave marks and draw no picture, such as a letterhead. They need be followed only once.</summary>
    public HashSet<IndirectReference> PlainForms { get; } = [];

    public void SpendOperation() => Check(--operationsLeft);

    public void SpendBytes(int count) => Check(BytesLeft -= count);

    public void SpendFetch(int bytes) => Check(Math.Min(--fetchesLeft, readingLeft -= bytes));

    private static void Check(long left)
    {
        if (left < 0)
        {
            throw new InvalidDataException("its pages draw far more than a file of its size can hold");
        }
    }
}
