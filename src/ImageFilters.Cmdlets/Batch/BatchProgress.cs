using System.Diagnostics;

namespace ImageFilters.Cmdlets;

/// <summary>Files done, of how many, and the time left. Files piped one by one have no total, so they are only counted.</summary>
internal sealed class BatchProgress(PSCmdlet command) : IBatchProgress
{
    private static int lastActivity = 0x494600;

    private readonly int activity = Interlocked.Increment(ref lastActivity);
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private int total;
    private int done;
    private int worked;
    private bool knowsTotal;

    public void Start(int files)
    {
        if (files > 0)
        {
            (total, knowsTotal) = (done + files, files > 1);
        }
    }

    public void Count(bool skipped) => (done, worked) = (done + 1, worked + (skipped ? 0 : 1));

    public void Show(string path)
    {
        if (total < 2)
        {
            return;
        }

        ProgressRecord record = Record(knowsTotal ? $"{done} of {total} files done" : $"{done} files done");
        record.CurrentOperation = path;
        if (knowsTotal)
        {
            record.PercentComplete = (int)(100L * done / total);
            record.SecondsRemaining = worked > 0 ? (int)Math.Ceiling(clock.Elapsed.TotalSeconds / worked * (total - done)) : -1;
        }

        command.WriteProgress(record);
    }

    public void Complete()
    {
        if (total >= 2)
        {
            ProgressRecord record = Record($"{done} of {total} files done");
            record.RecordType = ProgressRecordType.Completed;
            command.WriteProgress(record);
        }
    }

    private ProgressRecord Record(string status) => new(activity, command.MyInvocation.MyCommand.Name, status);
}
