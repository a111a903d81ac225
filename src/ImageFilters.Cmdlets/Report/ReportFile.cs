using System.Text;

namespace ImageFilters.Cmdlets;

/// <summary>
/// A report on its way to the disk. Each entry is written to a scratch file as it comes.
/// The overview stands first but is known last, so the page is put together when the report is closed.
/// </summary>
internal sealed class ReportFile(string target, bool replace) : IDisposable
{
    private readonly List<ReportSummary> summaries = [];
    private TemporaryFile? entries;

    public int Pictures => summaries.Count;

    /// <summary>False once the page is in place, and after any failure.</summary>
    public bool IsOpen => entries is not null;

    public bool Open() => Writing(() =>
    {
        string real = Links.Follow(target);
        TemporaryFile.SweepLeftovers(Path.GetDirectoryName(real) ?? real);
        entries = new TemporaryFile(real);
        Append(entries, ReportPage.EntriesStart);
    });

    public bool Add(ReportEntry entry) => Writing(() =>
    {
        Append(entries, ReportPage.Entry(Pictures, entry));
        summaries.Add(entry.Summary);
    });

    public bool Finish(bool isComplete) => Writing(() =>
    {
        using var page = new TemporaryFile(Links.Follow(target));
        Append(page, ReportPage.Head() + ReportOverview.Of(summaries, isComplete));
        entries?.CopyTo(page);
        Append(page, ReportPage.End);
        page.Flush();
        page.Commit(replace && isComplete, times: null);
        Dispose();
    });

    public void Dispose()
    {
        entries?.Dispose();
        entries = null;
    }

    private static void Append(TemporaryFile? file, string html) => file?.Append(Encoding.UTF8.GetBytes(html), CancellationToken.None);

    private bool Writing(Action work)
    {
        try
        {
            work();
            return true;
        }
        catch (Exception error) when (TemporaryFile.IsFailure(error))
        {
            Dispose();
            throw new CommandException(CommandFault.WriteFailed, $"The report cannot be written: {error.Message}", error);
        }
    }
}
