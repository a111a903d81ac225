using System.Management.Automation.Language;
using IOPath = System.IO.Path;

namespace ImageFilters.Cmdlets;

// How a run goes: each picture gets a target, pages are gathered, the target is checked, and the file is queued.
public sealed partial class ExportImageCommand
{
    private readonly WriteQueue queue;
    private readonly TargetClaims claims;
    private readonly PageCollector collector;
    private ImageFormat? format;
    private TargetNamer? namer;
    private ActiveExport? registration;
    private string? fixedTarget;
    private bool scriptNamesPages;
    private bool closed;

    public ExportImageCommand()
    {
        queue = new WriteQueue(Cancellation);
        claims = new TargetClaims(() => Report(allowed: 0));
        collector = new PageCollector(Submit);
    }

    private ScriptBlock? Script => (Path is PSObject wrapper ? wrapper.BaseObject : Path) as ScriptBlock;

    protected override void BeginProcessing()
    {
        format = Format is null ? null : ImageFormat.ForExtension("." + Format);
        if (Force && SkipExisting)
        {
            RefuseParameter("-Force replaces files and -SkipExisting leaves them. Give one of the two.", null);
        }

        if (Suffix.AsSpan().ContainsAny([.. IOPath.GetInvalidFileNameChars(), '\\']))
        {
            RefuseParameter($"-Suffix '{Suffix}' has a character that a file name cannot have.", Suffix);
        }

        if (Destination is not null)
        {
            namer = new TargetNamer(ResolveParameter(Destination, nameof(Destination)), format, Suffix, RelativeTo is null ? null : ResolveParameter(RelativeTo, nameof(RelativeTo)));
            if (File.Exists(namer.Destination))
            {
                RefuseParameter($"-Destination '{Destination}' is a file, not a folder. Use -Path to write one file.", Destination);
            }

            registration = new ActiveExport(namer, claims);
        }
        else if (Script is { } script)
        {
            scriptNamesPages = script.Ast.Find(node => node is MemberExpressionAst member && $"{member.Member}".Equals(nameof(RasterImage.Page), StringComparison.OrdinalIgnoreCase), true) is not null;
        }
        else
        {
            fixedTarget = ResolveParameter(Path is FileSystemInfo file ? file.FullName : $"{Path}", nameof(Path));
            if (FaultOf(fixedTarget) is { } fault)
            {
                RefuseParameter(fault, Path);
            }
        }
    }

    protected override void ProcessRecord() => AbortingOnFailure(() => ProcessObjects(InputObject));

    protected override void EndProcessing() => AbortingOnFailure(() =>
    {
        collector.Flush();
        Report(allowed: 0);
        base.EndProcessing();
        Close();
    });

    private protected override void Close()
    {
        if (!closed)
        {
            closed = true;
            registration?.Dispose();
            queue.Dispose();
        }
    }

    private protected override void ProcessImage(RasterImage image)
    {
        if (Attempt(image, () => namer?.For(image) ?? fixedTarget ?? RunScript(image)) is { } target)
        {
            bool isPage = image.Origin is { PageCount: > 1, IsPicked: false } && !scriptNamesPages;
            bool isNumbered = isPage && !FormatOf(target).Can(FormatAbilities.Pages);
            collector.Add(isNumbered ? TargetNamer.Numbered(target, image.Page, image.PageCount) : target, image, expectsMore: isPage && !isNumbered);
        }
    }

    /// <summary>An exception that passes through here is this command's own error under -ErrorAction Stop, or a stop from further down.</summary>
    private void AbortingOnFailure(Action work)
    {
        try
        {
            work();
        }
        catch
        {
            queue.Abort();
            throw;
        }
    }

    private string RunScript(RasterImage image)
    {
        object subject = Piped?.BaseObject is FileInfo && image.PageCount == 1 ? Piped : image;
        try
        {
            if (Script?.InvokeWithContext(null, [new PSVariable("_", subject)], subject) is not [{ } only])
            {
                throw new CommandException(CommandFault.InvalidTarget, "The -Path script block must give one path for it.");
            }

            string target = ResolveLiteral(only.ToString());
            return FaultOf(target) is { } fault ? throw new CommandException(CommandFault.InvalidTarget, fault) : target;
        }
        catch (RuntimeException error) when (error is not PipelineStoppedException)
        {
            throw new CommandException(CommandFault.InvalidTarget, $"The -Path script block failed: {error.Message}", error);
        }
    }

    private string? FaultOf(string target) => ImageFormat.ForExtension(IOPath.GetExtension(target)) switch
    {
        _ when Directory.Exists(target) => $"-Path '{target}' is a folder. Use -Destination for a folder.",
        null when format is null => $"-Path '{target}' does not end in .jpg, .png, .tif, .webp or .bmp. Give it an extension or -Format, or use -Destination for a folder.",
        { } named when !named.Can(FormatAbilities.Write) => $"-Path '{target}' is a {named.Name}, which cannot be written. Use .png.",
        { } named when format is not null && named != format => $"-Path '{target}' names a {named.Name}, but -Format is {Format}.",
        _ => null,
    };

    private ImageFormat FormatOf(string target) => ImageFormat.ForExtension(IOPath.GetExtension(target)) ?? format ?? ImageFormat.Png;

    private void Submit(string target, IReadOnlyList<RasterImage> pages)
    {
        RasterImage first = pages[0];
        string source = first.SourcePath ?? first.Name;
        Report(allowed: ThrottleLimit - 1);
        if (Attempt(source, () => Plan(source, target, pages)) is { } job && ShouldProcess(target, $"{(job.Replace ? "Replace with" : "Write")} {first.Name}"))
        {
            if (pages.Count < first.PageCount && first.Origin?.IsPicked == false && !scriptNamesPages && FormatOf(target).Can(FormatAbilities.Pages))
            {
                WriteWarning(Errors.About(source, $"Only {pages.Count} of its {first.PageCount} pages reached '{target}'."));
            }

            queue.Add(job, FormatOf(target), pages);
        }
    }

    /// <summary>Checks that a target may be written; null if it is to be skipped.</summary>
    private WriteJob? Plan(string source, string target, IReadOnlyList<RasterImage> pages)
    {
        RasterImage first = pages[0];
        string real = FilePaths.Real(target);
        try
        {
            claims.Claim(real, first);
            bool exists = IOPath.Exists(real);
            if (exists && SkipExisting)
            {
                WriteVerbose(Errors.About(source, $"Skipped, since '{target}' exists."));
                return null;
            }

            if (exists && !Force)
            {
                throw new CommandException(CommandFault.TargetExists, $"Its target '{target}' exists. Replace it with -Force, or leave it with -SkipExisting.");
            }

            claims.ProtectSources(real, first);
            bool inPlace = first.SourcePath is { } path && FilePaths.AreSame(path, real);
            if (inPlace && pages.Count < first.PageCount)
            {
                throw new CommandException(CommandFault.PagesMissing, $"Replacing it with {pages.Count} of its {first.PageCount} pages or frames would lose the rest. Write to another file.");
            }

            var request = new WriteRequest { Quality = Quality, Background = Background, StripMetadata = StripMetadata, MarkInPlace = inPlace, Cancellation = queue.Cancellation };
            return new WriteJob(source, target, real, exists, KeepTimestamp ? first.Origin : null, request);
        }
        catch (CommandException)
        {
            // Earlier files come first, in case this error stops the pipeline.
            Report(allowed: 0);
            throw;
        }
    }

    /// <summary>Reports the finished files in order, and waits until no more than <paramref name="allowed"/> are under way.</summary>
    private void Report(int allowed)
    {
        while (queue.TakeDue(allowed) is { } job)
        {
            bool written = Attempt(job.Source, () => Await(job.Work));
            job.Settled.TrySetResult();
            if (written && job.Request.Dropped.Count > 0)
            {
                WriteWarning(Errors.About(job.Source, $"'{job.Target}' has no place for {string.Join(", ", job.Request.Dropped.Distinct())}."));
            }

            if (written && PassThru)
            {
                HandOn(job.Target);
            }
        }
    }

    private void HandOn(string target)
    {
        registration?.IsHandingOn = true;
        try
        {
            WriteObject(InvokeProvider.Item.Get([target], force: true, literalPath: true), enumerateCollection: true);
        }
        finally
        {
            registration?.IsHandingOn = false;
        }
    }
}
