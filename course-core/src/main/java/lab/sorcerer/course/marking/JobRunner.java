package lab.sorcerer.course.marking;

import java.util.List;
import lab.sorcerer.machine.requests.RequestedJob;
import lab.sorcerer.proto.v1.Job;
import lab.sorcerer.proto.v1.RunJobsResponse;

/** Where jobs run: on the workers, or here. */
public interface JobRunner {
    JobRunner LOCAL = jobs -> jobs.stream().map(RequestedJob::run).toList();

    /** Gives one outcome for each job, in order. */
    List<RunJobsResponse> run(List<Job> jobs);
}
