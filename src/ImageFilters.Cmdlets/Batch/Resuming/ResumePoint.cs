namespace ImageFilters.Cmdlets;

/// <summary>
/// Tells a reader which of its sources are done, without decoding them. It asks the ledger on disk, and where that is silent,
/// the marks in the files and the names of the results. It may be asked on any thread.
/// </summary>
internal sealed class ResumePoint
{
    private readonly Run run;
    private readonly ReadingOptions options;
    private readonly CancellationToken cancellation;
    private readonly bool knowsNames, combinesThere, judgesSources;

    /// <param name="run">The reader's.</param>
    /// <param name="earlier">What is known of the folder of results.</param>
    /// <param name="downstream">The exports that the reader feeds.</param>
    /// <param name="options">The reader's.</param>
    /// <param name="cancellation">Stops the reading of a file.</param>
    public ResumePoint(Run run, EarlierResults earlier, Downstream downstream, ReadingOptions options, CancellationToken cancellation)
    {
        (this.run, Earlier, this.options, this.cancellation) = (run, earlier, options, cancellation);

        // The user has named the folder, so an export that writes there tells how results are named, even from an outer pipeline.
        TargetNamer? namer = downstream.Own.Concat(downstream.Outer).Select(export => export.Namer).FirstOrDefault(WritesThere);
        (knowsNames, Names) = (namer is not null, new ResultNames(run, earlier.Folder, namer, cancellation));

        // A combined file needs all its sources or none, and where the pipeline cannot be seen, it may end in one.
        combinesThere = downstream.Export is { Combines: true, OnlyTarget: var only } && (only is null || earlier.Holds(only));
        judgesSources = !combinesThere && !downstream.IsHidden;
        if (combinesThere && downstream.Own is [{ OnlyTarget: { } combined }, ..])
        {
            Combined = new CombinedResume(earlier, combined, options.Frame);
        }

        bool WritesThere(TargetNamer? namer) =>
            namer is not null && (namer.Destination is null || run.Paths.Folder(namer.Destination) == run.Paths.Folder(earlier.Folder));
    }

    public EarlierResults Earlier { get; }

    public ResultNames Names { get; }

    /// <summary>Null unless all sources go into one file in the folder.</summary>
    public CombinedResume? Combined { get; }

    /// <summary>Null for a file that is still to be done.</summary>
    public Skip? Check(FileOrigin origin)
    {
        if (Names.MakersOf(origin.File).FirstOrDefault() is { } maker && judgesSources)
        {
            bool isDoubtful = !run.Files.IsListed(maker.File) && run.Files.IsNamesake(origin.File, maker);
            return new Skip($"Skipped, since it is taken for the result of '{maker.File}'.") { IsDoubtful = isDoubtful };
        }

        if (Names.TargetOf(origin) is not { } target)
        {
            return null;
        }

        if (run.Files.AreOne(origin.File, target))
        {
            return combinesThere ? null : CheckInPlace(origin, target);
        }

        IEnumerable<string> candidates = judgesSources ? Names.Candidates(origin, target) : [];
        return candidates.Select(name => Check(origin, name)).FirstOrDefault(skip => skip is not null);
    }

    /// <summary>True for a page whose numbered file is there, when the run was stopped among the pages of a source that is now open.</summary>
    public bool HasPage(FileOrigin origin, int page)
    {
        if (!knowsNames || origin is not { PageCount: > 1, IsPicked: false } || Names.TargetOf(origin) is not { } target)
        {
            return false;
        }

        string file = ImageOrigin.Numbered(target, page, origin.PageCount);
        return TargetNamer.SplitsPages(target) && File.Exists(file) && Earlier.StandingOf(file, origin).Kind switch
        {
            Standing.Current => true,
            Standing.Unknown => Earlier.RecordOf(target, origin) is null && Names.RivalFor(file, origin) is null,
            _ => false,
        };
    }

    /// <summary>A file that was edited since it was marked is not filtered again: that would double the filter.</summary>
    private Skip? CheckInPlace(FileOrigin origin, string target)
    {
        if (Earlier.RecordOf(target, origin) is { } record
            && record.Results.Length + record.Blank > 0
            && Earlier.Confirm(record.Sources[0], origin, options.Frame) is { } now)
        {
            return Earlier.HasAllResults(record) ? Earlier.Done(record, now) : null;
        }

        if (!ImageLoader.IsMarkedAsResult(origin, cancellation))
        {
            return null;
        }

        // One that was written beside its source belongs in that source's record.
        return ImageLoader.IsMarkedBeside(target) ? Skip.Done : Earlier.Presume(origin, options.Frame, target, [target]);
    }

    private Skip? Check(FileOrigin origin, string target)
    {
        if (Earlier.RecordOf(target, origin) is { } record && record.Results.Length + record.Blank > 0)
        {
            return Earlier.CheckDone(record, origin, options.Frame);
        }

        if (Names.FilesOf(origin, target) is not { } files)
        {
            return null;
        }

        if (run.Files.IsCopyBeside(target, origin) && File.Exists(target) && !ImageLoader.IsMarkedBeside(target))
        {
            return new Skip($"Skipped, since its target '{target}' is a picture of its own.") { IsDoubtful = true };
        }

        if (files.Select(file => Names.RivalFor(file, origin)).FirstOrDefault(rival => rival is not null) is { } rival)
        {
            // Which of the two has made the file is found out by making it again.
            return origin.GivesWay && !rival.GivesWay
                ? new Skip($"Skipped, since '{target}' exists, but that is also the target of '{rival.File}'.") { IsDoubtful = true }
                : null;
        }

        var source = FileStamp.Of(origin.File);
        bool isDisproved = files.Any(file => Earlier.IsRecorded(file) || source.IsNewerThan(FileStamp.Of(file)));
        return isDisproved ? null : Earlier.Presume(origin, options.Frame, target, files);
    }
}
