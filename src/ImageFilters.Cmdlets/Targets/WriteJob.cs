namespace ImageFilters.Cmdlets;

/// <summary>One file on its way to the disk. What a file of pages learns late is set before its feed ends.</summary>
internal sealed class WriteJob(Claim claim, ExportResult result, WriteRequest request)
{
    public Claim Claim => claim;

    public ExportResult Result => result;

    public WriteRequest Request => request;

    public FileTimes? Times { get; init; }

    /// <summary>Set where the file that it replaces may be an original, which the run cannot know.</summary>
    public Thumbprint? Thumbprint { get; init; }

    /// <summary>The source that it replaces.</summary>
    public LedgerEntry? Replaced { get; set; }

    /// <summary>A source of the combined file that it replaces, whose pages are now there alone.</summary>
    public string? GoneSource { get; set; }

    /// <inheritdoc cref="Claim.Refusal"/>
    public CommandException? Refusal { get; set; } = claim.Refusal;

    /// <inheritdoc cref="Claim.IsHeld"/>
    public bool IsHeld { get; set; } = claim.IsHeld;

    /// <summary>It was closed to make room, so that more of its pages may yet come.</summary>
    public bool WasClosedEarly { get; set; }

    /// <summary>The target is known to be this result already.</summary>
    public bool IsNeedless { get; set; }

    /// <summary>The target was compared with the finished file, and has the same bytes.</summary>
    public bool HasSameBytes { get; set; }

    /// <summary>False if the file was given up.</summary>
    public Task<bool> Work { get; set; } = Task.FromResult(false);

    /// <summary>Where the file that it replaced has been kept, if it has.</summary>
    public string? KeptOriginal { get; set; }

    /// <summary>The finished file of a job that is held.</summary>
    public TemporaryFile? Waiting { get; set; }

    /// <summary>Gives the job before it, once it is in the queue.</summary>
    public TaskCompletionSource<Task> Turn { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

    /// <summary>Set once the file has its name, or its failure has been reported and the pipeline has gone on.</summary>
    public TaskCompletionSource Settled { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);
}
