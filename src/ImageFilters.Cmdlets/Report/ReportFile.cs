using System.Text;

namespace ImageFilters.Cmdlets;

/// <summary>A report on its way to the disk. Each entry is written as it comes, and the page takes its place only when it is closed.</summary>
internal sealed class ReportFile(string target, bool replace) : IDisposable
{
    private TemporaryFile? file;

    public int Pictures { get; private set; }

    /// <summary>False once the page is in place, and after any failure.</summary>
    public bool IsOpen => file is not null;

    public bool Open() => Writing(() =>
    {
        string real = Links.Follow(target);
        TemporaryFile.SweepLeftovers(Path.GetDirectoryName(real) ?? real);
        file = new TemporaryFile(real);
        Append(ReportPage.Head());
    });

    public bool Add(ReportEntry entry) => Writing(() =>
    {
        Append(ReportPage.Entry(entry));
        Pictures++;
    });

    public bool Finish(bool isComplete) => Writing(() =>
    {
        Append(ReportPage.Foot(Pictures, isComplete));
        file?.Flush();
        file?.Commit(replace && isComplete, times: null);
        Dispose();
    });

    public void Dispose()
    {
        file?.Dispose();
        file = null;
    }

    private void Append(string html) => file?.Append(Encoding.UTF8.GetBytes(html), CancellationToken.None);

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
